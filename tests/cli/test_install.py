"""Each way to install. The new environments borrow the system's libraries, and need no network."""

import json
import shutil
import sys
from xml.etree import ElementTree

import pytest

import balancer_wb
from balancer_wb.cli.finding import find_freecad

from terminal import balancer, run, snapshot
from window import ROOT, run_in_window

TABLE = "mass [lb],radius [in],angle [deg],position [in]\n15,6,0,-7\n20,5,270,9\n"
_OFFLINE = ("--no-build-isolation", "--no-deps", "--no-index", "-q")
_IN_THE_WINDOW = """
import FreeCAD as App, FreeCADGui as Gui, user, balancer_wb
from balancer_wb.gui.qt import QtGui
assert balancer_wb.__file__.startswith(App.getUserAppDataDir())
icons = [Gui.getWorkbench("BalancerWorkbench").Icon]
icons += [Gui.Command.get(n).getInfo()["pixmap"] for n in Gui.listCommands() if "Balancer_" in n]
assert len(icons) > 12 and not any(QtGui.QPixmap(icon).isNull() for icon in icons), icons
user.example()
user.command("Balance linkage")
user.press("Ok")
print(App.ActiveDocument.Counterweight.Mass > 0, user.errors(), file=log)
"""


def done(process):
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """Of the files as they are now."""
    folder = tmp_path_factory.mktemp("source") / "balancer"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    for step in ("init", "add .", "-c user.name=test -c user.email= commit -m test"):
        done(run("git", *step.split(), cwd=folder))
    return folder


def installed(source, folder):
    done(
        run(
            sys.executable,
            "-m",
            "venv",
            "--system-site-packages",
            "--without-pip",
            "venv",
            cwd=folder,
        )
    )
    done(
        run("venv/bin/python", "-m", "pip", "install", *_OFFLINE, source, cwd=folder, PYTHONPATH="")
    )
    return lambda *words, **more: run(
        folder / "venv/bin/balancer", *words, cwd=folder, PYTHONPATH="", **more
    )


@pytest.mark.slow
def test_a_wheel_runs_the_demo_and_tables_and_installs_the_workbench(repository, tmp_path):
    done(run(sys.executable, "-m", "pip", "wheel", *_OFFLINE, repository, cwd=tmp_path))
    (wheel,) = tmp_path.glob(f"balancer_wb-{balancer_wb.__version__}-*.whl")
    command, home = installed(wheel, tmp_path), tmp_path / "home"
    assert "gone" in done(command("demo", "--out", "out"))

    (tmp_path / "masses.csv").write_text(TABLE)
    refused = command("demo", "--out", "out", PATH="/nowhere")
    assert (refused.returncode, "freecad.org" in refused.stderr) == (2, True)
    found = json.loads(
        done(
            command(
                "rotor", "masses.csv", "--out", "t", "--planes", "0,9", "--json", PATH="/nowhere"
            )
        )
    )
    assert [each["angle_deg"] for each in found["counterweights"]] == pytest.approx([180, 55.008])
    assert sorted(path.name for path in (tmp_path / "t").iterdir()) == [
        "report.html",
        "result.json",
    ]

    home.mkdir()
    for _ in ("new", "again"):
        assert "Restart FreeCAD" in done(command("install", HOME=home, FREECAD_USER_HOME=home))
    assert [path.name for path in (home / "Mod").iterdir()] == ["Balancer"]
    shutil.rmtree(tmp_path / "venv")
    assert run_in_window(_IN_THE_WINDOW, home) == (0, "True []\n")


@pytest.mark.slow
def test_pip_installs_from_git_and_freecad_is_found_by_the_setting(repository, tmp_path):
    command = installed(f"git+{repository.as_uri()}", tmp_path)
    assert "gone" in done(
        command(
            "demo", "--out", "out", PATH="/nowhere", BALANCER_FREECAD=shutil.which("freecadcmd")
        )
    )


@pytest.mark.slow
@pytest.mark.parametrize("how", ["copy", "clone"])
def test_a_plain_copy_and_the_addon_managers_clone(how, repository, tmp_path):
    if how == "copy":
        shutil.copytree(
            repository, tmp_path / "Mod/Balancer main", ignore=shutil.ignore_patterns(".git")
        )
    else:
        done(run("git", "clone", repository, "Mod/Balancer", cwd=tmp_path))
        before = snapshot(tmp_path)
        assert balancer("install", "--to", "Mod", cwd=tmp_path).returncode == 2
        assert snapshot(tmp_path) == before
    assert run_in_window(_IN_THE_WINDOW, tmp_path) == (0, "True []\n")


@pytest.mark.parametrize(
    ("variable", "place"),
    [
        ("PROGRAMFILES", "FreeCAD {}/bin/FreeCADCmd.exe"),
        ("LOCALAPPDATA", "Programs/FreeCAD {}/bin/freecadcmd.exe"),
        ("HOME", "Applications/FreeCAD {}.app/Contents/Resources/bin/freecadcmd"),
    ],
)
def test_the_newest_freecad_in_the_usual_places_of_windows_and_macos(
    variable, place, tmp_path, monkeypatch
):
    for version in ("0.21", "1.9", "1.10"):
        (program := tmp_path / place.format(version)).parent.mkdir(parents=True)
        program.touch(0o755)
    monkeypatch.setenv("PATH", "/nowhere")
    monkeypatch.setenv(variable, str(tmp_path))
    assert find_freecad() == str(program)
    (window := program.with_name("FreeCAD.exe")).touch(0o755)
    for setting in (window, program.parent, program.parents[1]):
        monkeypatch.setenv("BALANCER_FREECAD", str(setting))
        assert find_freecad() == str(program)


def test_package_xml_declares_what_the_wheel_needs():
    tomllib = pytest.importorskip("tomllib")
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    declared = ElementTree.parse(ROOT / "package.xml").iterfind(".//{*}depend")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    least = ElementTree.parse(ROOT / "package.xml").findtext("{*}pythonmin")
    assert project["requires-python"] == f">={least}"
    assert {each.text for each in declared} == {each.partition(">")[0] for each in needed}
