"""The package, its layers and its docs."""

import ast
import re
import runpy
import shlex
from xml.etree import ElementTree

import pytest

import balancer_wb
from balancer_wb import api

from models import App
from terminal import run
from window import ROOT

LAYERS = [
    "common",
    "shapes",
    "options",
    "core",
    "tabular",
    "host",
    "planning",
    "objects",
    "results",
    "report",
    "studies",
    "table_api",
    "api",
    "cli",
    "gui",
]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language, pages=PAGES):
    pattern = rf"```{language}\n(.*?)```"
    return [code for page in pages for code in re.findall(pattern, page.read_text("utf-8"), re.S)]


def test_imports_run_one_way():
    for rank, layer in enumerate(LAYERS):
        forbidden = set(LAYERS[rank + 1 :]) | ({"FreeCAD", "Part"} if rank < 5 else set())
        forbidden |= set() if layer == "gui" else {"PySide", "pivy"}
        paths = [*ROOT.glob(f"balancer_wb/{layer}/**/*.py"), *ROOT.glob(f"balancer_wb/{layer}.py")]
        assert paths
        for path in paths:
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    module = getattr(node, "module", None)
                    names = [module] if module else [alias.name for alias in node.names]
                    # `from .tables import x` names a neighbour, and no layer.
                    is_inner = 0 < getattr(node, "level", 0) < len(path.relative_to(ROOT).parts) - 1
                    names = [name.removeprefix("balancer_wb.") for name in names]
                    if module == "balancer_wb":
                        names = [alias.name for alias in node.names]
                    assert is_inner or not {name.split(".")[0] for name in names} & forbidden, path


def test_package_xml_matches_the_package():
    metadata = App.Metadata(str(ROOT / "package.xml"))
    assert (metadata.Name, metadata.Version) == ("Balancer", balancer_wb.__version__)
    assert (ROOT / metadata.Icon).is_file()
    assert metadata.Content["workbench"][0].Classname == "BalancerWorkbench"


def test_the_python_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(blocks("python")) >= 3
    for code in blocks("python"):
        exec(code, {})


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "scripts/balancer " in page.read_text("utf-8")],
    ids=lambda page: page.name,
)
def test_the_commands_in_the_docs_run(page, tmp_path):
    api.example().saveCopy(str(tmp_path / "model.FCStd"))
    api.export(tmp_path / "model.FCStd", tmp_path, formats=["step"])
    (tmp_path / "balanced.step").rename(tmp_path / "model.step")
    commands = [
        shlex.split(line, comments=True)
        for code in blocks("sh", [page])
        for line in code.splitlines()
    ]
    for _, *words in (command for command in commands if command[:1] == ["scripts/balancer"]):
        done = run(ROOT / "scripts/balancer", *words, cwd=tmp_path, HOME=tmp_path)
        assert done.returncode == 0, (words, done.stderr)


def test_links_between_the_pages_lead_somewhere():
    for page in PAGES:
        for name, _, anchor in (
            link.partition("#") for link in re.findall(r"\]\((.*?)\)", page.read_text("utf-8"))
        ):
            target = page.parent / name if name else page
            assert target.is_file(), (page, name)
            assert (
                not anchor or f"# {anchor.replace('-', ' ')}\n" in target.read_text("utf-8").lower()
            ), anchor


def test_the_translation_template_has_panels_errors_materials_and_properties():
    template = runpy.run_path(str(ROOT / "scripts/translation_template.py"))["template"]()
    sources = {source.text for source in ElementTree.fromstring(template).iter("source")}
    assert {"Leave out", "The driver is '{}' ({}).", "lead", "slot", "Sets the density"} < sources
