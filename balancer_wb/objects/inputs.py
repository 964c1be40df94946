"""What a study depends on, so that any recompute brings it up to date."""

from __future__ import annotations

from ..host.assembly_joints import sides_of
from ..host.tree import is_assembly, is_folder, is_link
from ..host.types import DocumentObject
from .piece import is_piece

_KINDS = ("Part::Feature", "Mesh::Feature", "App::Part", "App::LinkGroup", "App::MaterialObject")


def is_study(obj: DocumentObject) -> bool:
    """Also one that has lost its class, or is of a newer format."""
    return hasattr(obj, "FormatVersion") and hasattr(obj, "Inputs")


def has_news(study: DocumentObject) -> bool:
    """Whether a piece is edited or a part is added. FreeCAD itself sees only the known inputs."""
    is_edited = any("Touched" in piece.State for piece in _pieces(study))
    return is_edited or set(study.Inputs) != set(_inputs(study))


def watch_inputs(study: DocumentObject) -> None:
    if (inputs := _inputs(study)) != study.Inputs:
        study.Inputs = inputs


def gather_inputs(study: DocumentObject) -> None:
    """Within a recompute, do first what FreeCAD has put after the study in its order."""
    known = set(study.Inputs)
    watch_inputs(study)
    new = {each for obj in set(study.Inputs) - known for each in (obj, *obj.OutListRecursive)}
    # An object has more sources than any of its own sources has.
    for obj in sorted(new - known, key=lambda obj: len(obj.OutListRecursive)):
        if any("Touched" in each.State for each in (obj, *obj.OutListRecursive)):
            obj.recompute()
    # All pieces are sized at once, so each needs the values of its expressions now.
    for piece in _pieces(study):
        for name, expression in piece.ExpressionEngine:
            if name in piece.PropertiesList:
                setattr(piece, name, piece.evalExpression(expression))


def drop_own_joints(study: DocumentObject) -> None:
    """In FreeCAD 1.1 a joint depends on its parts, so a weight's joint would close a cycle."""
    study.Inputs = [obj for obj in study.Inputs if not _holds_piece(obj)]


def _inputs(study: DocumentObject) -> list[DocumentObject]:
    """All that can change the model or a piece. What depends on any study could close a cycle."""
    objects = study.Document.Objects
    studies = {study, *(obj for obj in objects if is_study(obj))}
    dependants = {user for each in studies for user in (each, *each.InListRecursive)}
    sources = {source for piece in _pieces(study) for source in piece.OutList}
    return [obj for obj in objects if obj not in dependants and (obj in sources or _is_input(obj))]


def _is_input(obj: DocumentObject) -> bool:
    if is_folder(obj) or is_assembly(obj) or obj.isDerivedFrom("Part::Part2DObject"):
        return False
    if obj.isDerivedFrom("PartDesign::Feature"):
        return False  # its Body stands for it
    if hasattr(obj, "JointType") or hasattr(obj, "ObjectToGround"):
        return not _holds_piece(obj)
    return is_link(obj) or any(obj.isDerivedFrom(kind) for kind in _KINDS)


def _holds_piece(joint: DocumentObject) -> bool:
    return any(map(is_piece, sides_of(joint)))


def _pieces(study: DocumentObject) -> list[DocumentObject]:
    return list(filter(is_piece, dict.fromkeys(study.InList)))
