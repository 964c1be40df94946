"""The package, its layers and its docs."""

import ast
import inspect
import re
import runpy
import shlex
from collections import Counter
from xml.etree import ElementTree

import pytest

import balancer_wb
from balancer_wb import api, core, table_api
from balancer_wb.common import errors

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
        forbidden |= {"gui": set(), "objects": {"PySide"}}.get(layer, {"PySide", "pivy"})
        forbidden |= {"numpy"} if rank < 3 else set()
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


def nodes(kind):
    for path in ROOT.glob("balancer_wb/**/*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        yield from ((path, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_the_report_only_formats():
    mechanics = r"core\.(balancing|kinematics)|planning\.linkage"
    for path in ROOT.glob("balancer_wb/report/**/*.py"):
        assert not re.search(mechanics, path.read_text("utf-8")), path


def test_no_two_classes_share_a_name():
    names = Counter(node.name for _, node in nodes(ast.ClassDef) if node.name[0] != "_")
    assert [name for name, count in names.items() if count > 1] == []


def test_each_refusal_has_a_code():
    for path, call in nodes(ast.Call):
        name = getattr(call.func, "id", "")
        if name == "message" or getattr(call.func, "attr", "") == "because":
            assert re.fullmatch(
                r"'[a-z0-9]+(-[a-z0-9]+)*'|record.*|(\w+\.)?code", ast.unparse(call.args[0])
            ), path
        elif name.endswith("Error") and hasattr(errors, name):
            assert not re.match(r"f?['\"]|(tr|joined|str)\(", ast.unparse(call.args[0])), (
                path,
                call.lineno,
            )


def test_the_tests_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert [str(each) for each in folders if not (ROOT / "balancer_wb" / each).is_dir()] == [
        "gui/inside"
    ]


@pytest.mark.parametrize("module", [api, core, table_api])
def test_each_public_function_explains_its_parameters_with_an_example(module):
    functions = [
        each for name in module.__all__ if inspect.isfunction(each := getattr(module, name))
    ]
    assert functions
    for function in functions:
        assert ">>>" in function.__doc__, function
        assert [
            name for name in inspect.signature(function).parameters if name not in function.__doc__
        ] == []


def test_package_xml_matches_the_package():
    metadata = App.Metadata(str(ROOT / "package.xml"))
    assert (metadata.Name, metadata.Version) == ("Balancer", balancer_wb.__version__)
    assert (ROOT / metadata.Icon).is_file()
    assert metadata.Content["workbench"][0].Classname == "BalancerWorkbench"


@pytest.mark.slow
def test_the_python_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(blocks("python")) >= 3
    for code in blocks("python"):
        exec(code, {})


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_translation_template_has_panels_errors_materials_and_properties():
    template = runpy.run_path(str(ROOT / "scripts/translation_template.py"))["template"]()
    sources = {source.text for source in ElementTree.fromstring(template).iter("source")}
    assert {"Leave out", "'{}' is deleted. Balance again.", "lead", "slot"} < sources
    assert {"The density in kg/m³.", "Gear ratio", "Both faces", "The arm's radius"} < sources
