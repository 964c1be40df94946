"""The package, its layers and its docs."""

import ast
import re
import runpy
import shlex
from xml.etree import ElementTree

import balancer_wb
from balancer_wb.cli.arguments import parser
from balancer_wb.objects.options import Options

from models import App
from window import ROOT

LAYERS = ["core", "host", "planning", "objects", "report", "api", "cli", "gui"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    pattern = rf"```{language}\n(.*?)```"
    return [code for page in PAGES for code in re.findall(pattern, page.read_text("utf-8"), re.S)]


def test_imports_run_one_way():
    for rank, layer in enumerate(LAYERS):
        forbidden = set(LAYERS[rank + 1 :]) | ({"FreeCAD", "Part"} if layer == "core" else set())
        forbidden |= set() if layer == "gui" else {"PySide", "pivy"}
        for path in ROOT.glob(f"balancer_wb/{layer}/**/*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    module = getattr(node, "module", None)
                    names = [module] if module else [alias.name for alias in node.names]
                    assert not {name.split(".")[0] for name in names} & forbidden, path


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


def test_the_commands_in_the_docs_are_valid():
    lines = [line for code in blocks("sh") for line in code.splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if "scripts/balancer " in line]
    assert len(commands) >= 3
    for command in commands:
        assert parser().parse_args(command[1:]).command == command[1]


def test_every_option_is_documented():
    page = (ROOT / "docs/scripting.md").read_text("utf-8")
    assert [name for name in vars(Options()) if f"`{name}`" not in page] == []


def test_the_translation_template_has_panels_errors_materials_and_properties():
    template = runpy.run_path(str(ROOT / "scripts/translation_template.py"))["template"]()
    sources = {source.text for source in ElementTree.fromstring(template).iter("source")}
    assert {"Leave out", "The driver is '{}' ({}).", "lead", "slot", "Sets the density"} < sources
