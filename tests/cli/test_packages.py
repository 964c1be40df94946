"""FreeCAD as an AppImage, a Flatpak and a Snap.

Each is a small script that starts the real FreeCAD as that package does. A sandbox is stood in
for by what Balancer relies on: its job lies in the package's own folder, outside the temporary one.
"""

import json
import shutil
import stat

import pytest

from balancer_wb.cli.finding import find_freecad
from balancer_wb.report.staging import staged

from models import block, wheel_on_a_shaft
from terminal import balancer, saved

FREECAD = shutil.which("freecadcmd")
_SANDBOX = """
case "$1" in "$HOME"/{own}/*) ;; *) echo "No such file: $1"; exit 1 ;; esac
grep -q '"package": "'"$HOME"/{own} "${{1%/*}}/job.json" || exit 1
cd /
"""
SCRIPTS = {
    "Applications/FreeCAD_1.1.0-x86_64.AppImage": '[ "$1" = freecadcmd ] || exit 1\nshift',
    "bin/freecad.cmd": _SANDBOX.format(own="snap/freecad"),
    "bin/flatpak": """
[ "$1" = info ] && exit 0
[ "$1 $2" = "run --command=freecadcmd" ] || exit 1
case "$*" in *"--filesystem=$HOME/work "*) ;; *) exit 1 ;; esac
while [ "$1" != org.freecad.FreeCAD ]; do shift; done
shift"""
    + _SANDBOX.format(own=".var/app/org.freecad.FreeCAD"),
}


def install(home, name, script):
    (path := home / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\nexec {FREECAD} "$@"\n')
    path.chmod(0o755)
    return path


def balanced(home, **environment):
    document = wheel_on_a_shaft()
    block(document, "Blade")
    (work := home / "work").mkdir()
    saved(document, work / "wheel.FCStd")
    words = ("rotor", "wheel.FCStd", "--density", "steel", "--out", "out")
    return balancer(*words, cwd=work, HOME=home, PATH=home / "bin", **environment)


@pytest.mark.slow
@pytest.mark.parametrize("name", SCRIPTS)
def test_it_is_found_and_started(name, tmp_path):
    install(tmp_path, name, SCRIPTS[name])
    done = balanced(tmp_path)
    assert done.returncode == 0, done.stderr
    result = json.loads((tmp_path / "work/out/result.json").read_text())
    assert result["before"]["static_kg_m"] == pytest.approx(7.85e-3 * 0.04)
    assert not list(tmp_path.rglob("balancer-*"))


def test_a_folder_that_the_sandbox_does_not_share_is_refused(tmp_path):
    """It has a folder of that name too, in which the results would be lost."""
    install(
        tmp_path, "bin/freecad.cmd", 'mv "$HOME/work" "$HOME/real"; cp -r "$HOME/real" "$HOME/work"'
    )
    done = balanced(tmp_path)
    assert (done.returncode, "sandbox, which cannot reach" in done.stderr) == (2, True)
    assert not list(tmp_path.rglob("result.json"))


def test_the_newest_appimage_is_taken_and_the_setting_may_name_any(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    images = [install(tmp_path, f"Downloads/FreeCAD_{n}.AppImage", "") for n in ("1.9", "1.10")]
    assert find_freecad() == str(images[1])
    (renamed := install(tmp_path, "bin/freecad", "")).write_bytes(b"\x7fELF\2\1\1\0AI\2")
    assert find_freecad() == str(renamed)
    install(tmp_path, "bin/flatpak", "")
    plain = install(tmp_path, "FreeCAD.AppImage", "")
    for setting in (images[0], renamed, plain, "org.freecad.FreeCAD"):
        monkeypatch.setenv("BALANCER_FREECAD", str(setting))
        assert find_freecad() == str(setting)


def test_files_are_staged_with_the_rights_of_their_folder(tmp_path):
    """Windows keeps the rights that a file was made with. Here, the mode shows them."""
    (plain := tmp_path / "plain").mkdir()
    with staged(tmp_path, [], []) as stage:
        assert stat.S_IMODE(stage.stat().st_mode) == stat.S_IMODE(plain.stat().st_mode)
        assert stage.parent == tmp_path
