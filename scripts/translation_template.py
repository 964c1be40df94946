"""Print every text that users see, as a Qt Linguist file to translate."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

SOURCE = Path(__file__).resolve().parents[1] / "balancer_wb"
sys.path.insert(0, str(SOURCE.parent))

from balancer_wb.options.linkage import LinkageSettings  # noqa: E402
from balancer_wb.options.rotor import RotorSettings  # noqa: E402
from balancer_wb.options.signatures import options_of  # noqa: E402
from balancer_wb.options.weight import WeightEdits  # noqa: E402


def texts(node: ast.AST, path: Path) -> Iterator[tuple[str, ast.expr | None]]:
    """Each with its context."""
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "translatable"):
        yield "Balancer", node.args[0]
    elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("message", ".because")):
        yield from (("Balancer", template) for template in node.args[1:2])
    elif isinstance(node, ast.Dict) and path.name == "materials.py":
        yield from (("Balancer", name) for name in node.keys)
    elif isinstance(node, ast.ClassDef) and node.name == "JointKind":
        yield from (("Balancer", line.value) for line in node.body if isinstance(line, ast.Assign))
    elif isinstance(node, ast.Dict) and path.parent.name in ("objects", "host"):
        # Properties, as name: (type, tooltip). FreeCAD translates the tooltips itself.
        pairs = (v.elts for v in node.values if isinstance(v, ast.Tuple) and len(v.elts) == 2)
        yield from (("App::Property", tip) for _, tip in pairs)


def template() -> str:
    contexts: dict[str, set[str]] = {}
    for path in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            for context, text in texts(node, path):
                if isinstance(text, ast.Constant) and isinstance(text.value, str):
                    contexts.setdefault(context, set()).add(text.value)
    for each in options_of(LinkageSettings, WeightEdits, RotorSettings):
        own = each.label, each.help, each.hint, *each.value.texts, *each.value.choices.values()
        contexts["Balancer"].update(filter(None, own))
        contexts["App::Property"].add(each.help)
    root = ElementTree.Element("TS", version="2.1")
    for name, sources in sorted(contexts.items()):
        element = ElementTree.SubElement(root, "context")
        ElementTree.SubElement(element, "name").text = name
        for source in sorted(sources):
            message = ElementTree.SubElement(element, "message")
            ElementTree.SubElement(message, "source").text = source
            ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode")


if __name__ == "__main__":
    sys.stdout.buffer.write(f'<?xml version="1.0" encoding="utf-8"?>\n{template()}\n'.encode())
