"""Make joints in an Assembly. Only a joint holds a weight on a link that the solver moves."""

from __future__ import annotations

import importlib.util
import itertools

import FreeCAD as App
import Part as OCC

from ..common.messages import tr
from .tree import Occurrence
from .types import DocumentObject

_JOINT = "WeightJoint"


def solve(assembly: DocumentObject) -> None:
    """Solve the assembly now, as a recompute would do at its end."""
    preferences = App.ParamGet("User parameter:BaseApp/Preferences/Mod/Assembly")
    if preferences.GetBool("SolveOnRecompute", True):
        assembly.solve()


def has_assembly() -> bool:
    return importlib.util.find_spec("JointObject") is not None


def fix(obj: DocumentObject, unit: Occurrence, assembly: Occurrence) -> None:
    """Hold an object at the placement of a component, by a Fixed joint of their origins."""
    owner = assembly.obj
    if obj not in owner.Group:
        owner.addObject(obj)
    joint = next(iter(joints_of(obj)), None)
    if joint is None:
        joint = _new_joint(owner, "Fixed", _JOINT, tr("Fix {}", obj.Label))
        joint.Detach1 = joint.Detach2 = True
    # The solver knows an element of a link array by its object's name, and not by its number.
    path = "".join(f"{level.obj.Name}." for level in unit.chain[len(assembly.chain) :])
    joint.Reference1 = _reference(joint, owner, path, "")
    joint.Reference2 = _reference(joint, owner, f"{obj.Name}.", "")
    joint.purgeTouched()


def join_rims(owner: DocumentObject, kind: str, *parts: DocumentObject) -> None:
    """Join two parts, which are in place, by their nearest circular edges, which are coaxial."""
    first, second = (
        [(f"Edge{n}", e.Curve) for n, e in enumerate(OCC.getShape(part).Edges, 1) if e.isClosed()]
        for part in parts
    )
    rims = min(
        itertools.product(first, second),
        key=lambda pair: pair[0][1].Center.distanceToPoint(pair[1][1].Center),
    )
    joint = _new_joint(owner, kind, kind, " / ".join(part.Label for part in parts))
    (_, lower), (_, upper) = rims
    joint.Offset1 = App.Placement(
        App.Vector(0, 0, (upper.Center - lower.Center) * lower.Axis), App.Rotation()
    )
    joint.Reference1, joint.Reference2 = (
        _reference(joint, owner, f"{part.Name}.", edge)
        for part, (edge, _) in zip(parts, rims, strict=True)
    )
    joint.Proxy.updateJCSPlacements(joint)


def ground(owner: DocumentObject, part: DocumentObject) -> None:
    import JointObject

    joint = _joint_folder(owner).newObject("App::FeaturePython", "GroundedJoint")
    JointObject.GroundedJoint(joint, part)
    if App.GuiUp:
        JointObject.ViewProviderGroundedJoint(joint.ViewObject)
    joint.Visibility = False


def _joint_folder(owner: DocumentObject) -> DocumentObject:
    found = (obj for obj in owner.OutList if obj.TypeId == "Assembly::JointGroup")
    return next(found, None) or owner.newObject("Assembly::JointGroup", "Joints")


def _new_joint(owner: DocumentObject, kind: str, name: str, label: str) -> DocumentObject:
    import JointObject

    joint = _joint_folder(owner).newObject("App::FeaturePython", name)
    owner.clearUndo()  # or a new joint takes back the last solve
    JointObject.Joint(joint, JointObject.JointTypes.index(kind))
    if App.GuiUp:
        JointObject.ViewProviderJoint(joint.ViewObject)
    joint.Label, joint.Visibility = label, False
    return joint


def _reference(
    joint: DocumentObject, owner: DocumentObject, path: str, element: str
) -> tuple[DocumentObject, list[str]]:
    if hasattr(joint, "Activated"):
        return owner, [path + element] * 2
    return owner.getSubObject(path, retType=1), [element] * 2  # after FreeCAD 1.0


def sides_of(joint: DocumentObject) -> list[DocumentObject]:
    """The objects that a joint's references lead to, in the form of either FreeCAD 1.0 or 1.1."""
    references = (getattr(joint, f"Reference{number}", None) for number in (1, 2))
    return [
        root.getSubObject(paths[0], retType=1) if paths else root
        for root, paths in filter(None, references)
        if root is not None
    ]


def joints_of(obj: DocumentObject) -> list[DocumentObject]:
    """The joints that `fix` made for this object."""
    return [
        joint
        for joint in obj.Document.findObjects("App::FeaturePython")
        if joint.Name.startswith(_JOINT) and obj in sides_of(joint)[-1:]
    ]


class _UndoGuard:
    """FreeCAD 1.0.0 corrupts the document when it undoes a new object that has a cross-document
    kind of link, as joints have. Clearing the references first avoids that, and redo restores them.
    """

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj.Document.Transacting and obj.Name.startswith(_JOINT) and hasattr(obj, "Reference2"):
            obj.Reference1 = obj.Reference2 = None


App.addDocumentObserver(_UndoGuard())
