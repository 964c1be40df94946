# Sourced by the other scripts.

root=$(cd "$(dirname "$(readlink -f "$0")")/.." && pwd)
run_time_packages="freecad python3 python3-numpy python3-matplotlib python3-scipy python3-shapely
    python3-openpyxl"

# Install those of the named Debian packages that are missing. Standard output stays clean.
need() {
    command -v apt-get >/dev/null || return 0
    missing=
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing Debian packages:$missing" >&2
    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    # One unreachable source need not stop the install.
    $sudo apt-get update -qq >&2 </dev/null || true
    $sudo env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends $missing >&2 </dev/null
}
