"""Hold a weight on its link in an Assembly, whose solver moves parts without a recompute."""

from __future__ import annotations

import FreeCAD as App

from .tree import Occurrence
from .types import DocumentObject

_JOINT = "WeightJoint"


def solve(assembly: DocumentObject) -> None:
    """Do now what a recompute of the assembly would do last."""
    preferences = App.ParamGet("User parameter:BaseApp/Preferences/Mod/Assembly")
    if preferences.GetBool("SolveOnRecompute", True):
        assembly.solve()


def fix(obj: DocumentObject, unit: Occurrence, assembly: Occurrence) -> None:
    """Hold an object at the placement of a unit, by a Fixed joint of their origins."""
    import JointObject

    owner = assembly.obj
    if obj not in owner.Group:
        owner.addObject(obj)
    joint = next(iter(joints_of(obj)), None)
    if joint is None:
        folder = next((o for o in owner.OutList if o.TypeId == "Assembly::JointGroup"), None)
        folder = folder or owner.newObject("Assembly::JointGroup", "Joints")
        joint = folder.newObject("App::FeaturePython", _JOINT)
        owner.clearUndo()  # or a new joint takes back the last solve
        JointObject.Joint(joint, JointObject.JointTypes.index("Fixed"))
        if App.GuiUp:
            JointObject.ViewProviderJoint(joint.ViewObject)
        joint.Label, joint.Visibility = f"Fix {obj.Label}", False
        joint.Detach1 = joint.Detach2 = True
    if hasattr(joint, "Activated"):
        path = "".join(f"{level.step}." for level in unit.chain[len(assembly.chain) :])
        joint.Reference1, joint.Reference2 = (owner, [path] * 2), (owner, [f"{obj.Name}."] * 2)
    else:  # after FreeCAD 1.0
        joint.Reference1, joint.Reference2 = (unit.obj, ["", ""]), (obj, ["", ""])
    joint.purgeTouched()


def joints_of(obj: DocumentObject) -> list[DocumentObject]:
    """The joints that `fix` made for this object."""
    return [
        joint
        for joint in obj.Document.findObjects("App::FeaturePython")
        if (reference := getattr(joint, "Reference2", None))
        and joint.Name.startswith(_JOINT)
        and (reference[0] is obj or reference[1][0] == f"{obj.Name}.")
    ]


class _UndoGuard:
    """FreeCAD 1.0.0 corrupts the document when it undoes a new object that has a cross-document
    kind of link, as joints have. Clearing the references first avoids that, and redo restores them.
    """

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj.Document.Transacting and obj.Name.startswith(_JOINT) and hasattr(obj, "Reference2"):
            obj.Reference1 = obj.Reference2 = None


App.addDocumentObserver(_UndoGuard())
