"""Walk a document's tree to the objects that carry shapes, through containers and links."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..common.errors import BalancerError
from .types import Document, DocumentObject, Placement

DEEPEST_NESTING = 50
MOST_PARTS = 5000
_OPERAND_PROPERTIES = {
    "Base",
    "BaseFeature",
    "Faces",
    "Links",
    "Objects",
    "Shapes",
    "Source",
    "Tool",
}


@dataclass(frozen=True)
class Occurrence:
    """One place in the tree. A linked object has an occurrence for each link that shows it."""

    obj: DocumentObject
    label: str
    step: str  # this place's name in a path
    parent: Occurrence | None = None
    is_fused: bool = False  # one of the materials in the shape of its parent

    @property
    def chain(self) -> tuple[Occurrence, ...]:
        """The occurrences from the root down to this one."""
        return (*self.parent.chain, self) if self.parent else (self,)

    @property
    def root(self) -> DocumentObject:
        return self.chain[0].obj

    @property
    def subname(self) -> str:
        return "".join(f"{place.step}." for place in self.chain[1:])

    @property
    def source(self) -> DocumentObject:
        """The object itself, or what it links to."""
        return self.obj.getLinkedObject(True)

    @property
    def key(self) -> str:
        """A name to store: it survives new labels, and moves to another container."""
        if self.parent and (self.is_fused or self.step != self.obj.Name or self._is_behind_link):
            return f"{self.parent.key}.{self.step}"
        return self.step

    @property
    def _is_behind_link(self) -> bool:
        return any(is_link(place.obj) for place in self.chain[:-1])

    @property
    def is_shown_copy(self) -> bool:
        """Whether a link shows this very object, as an array does, and not a container of it."""
        return self.parent is not None and self.parent.source is self.obj

    @property
    def placement(self) -> Placement:
        """The placement in world coordinates."""
        return self.root.getSubObject(self.subname, retType=3)

    @property
    def matrix(self) -> Any:
        """The transformation of what it shows to the world. Unlike a placement, it may scale."""
        outer = self.root.getSubObject(self.subname, retType=4)
        return self.obj.getLinkedObject(True, outer, False)[1]

    def is_in(self, other: Occurrence) -> bool:
        return other in self.chain


def walk(document: Document) -> list[Occurrence]:
    """Every occurrence, parents first. The features of a Body are not entered."""
    children = {child for obj in document.Objects for child in _members(obj)}
    found: list[Occurrence] = []
    for obj in document.Objects:
        if obj not in children:
            for place in _descend(Occurrence(obj, obj.Label, obj.Name)):
                found.append(place)
                if len(found) > 4 * MOST_PARTS:
                    raise too_many_parts()
    return found


def follow(start: Occurrence, subname: str, places: Sequence[Occurrence]) -> Occurrence | None:
    """Where a subname leads, as far as the object with the shape. None if the path is lost."""
    place = start
    for step in subname.split(".")[:-1]:
        if carries_shape(place.obj):
            break
        # An element of a link array goes by its number, or by the name of its own object.
        named = (p for p in places if step == p.step or (p.step.isdigit() and step == p.obj.Name))
        below = (p for p in named if p != place and p.is_in(place))
        if (deeper := next(below, None)) is None:
            return None
        place = deeper
    return place


def too_many_parts() -> BalancerError:
    return BalancerError.because(
        "too-many-parts",
        "The model has more than {} parts, which is the limit. Save the mechanism in a file of "
        "its own.",
        MOST_PARTS,
    )


def is_link(obj: DocumentObject) -> bool:
    return hasattr(obj, "LinkedObject")


def target_of(link: DocumentObject) -> DocumentObject | None:
    """One step along a link or link array; None where it is broken."""
    target = link.LinkedObject
    return target[0].getSubObject(target[1], retType=1) if isinstance(target, tuple) else target


def is_assembly(obj: DocumentObject) -> bool:
    return bool(obj.isDerivedFrom("Assembly::AssemblyObject"))


def is_folder(obj: DocumentObject) -> bool:
    return bool(obj.isDerivedFrom("App::DocumentObjectGroup"))


def carries_shape(obj: DocumentObject) -> bool:
    is_array = is_link(obj) and obj.getSubObjects()
    is_shape = obj.getLinkedObject(True).isDerivedFrom("Part::Feature") or is_mesh(obj)
    return bool(is_shape and not is_array)


def is_mesh(obj: DocumentObject) -> bool:
    return bool(obj.getLinkedObject(True).isDerivedFrom("Mesh::Feature"))


def is_stale(obj: DocumentObject) -> bool:
    """Whether its shape may lag behind its parameters. A Body or a plain shape has none itself."""
    own = [] if obj.TypeId in ("Part::Feature", "PartDesign::Body", "Mesh::Feature") else [obj]
    made_from = (each for each in (*own, *obj.OutListRecursive) if each.TypeId != "Part::Feature")
    return any({"Touched", "Invalid"} & set(each.State) for each in made_from)


def is_operand(obj: DocumentObject, ignoring: Collection[DocumentObject] = ()) -> bool:
    """Whether another solid is made from this one, and stands in its place."""
    users = (user for user in obj.InList if user not in ignoring and not _is_copy(user))
    return any(obj in _operands(user) for user in users)


def is_cutting_tool(obj: DocumentObject) -> bool:
    """Whether it is used only to cut other solids, as a real pin may cut its own hole."""
    users = [user for user in obj.InList if not _is_copy(user) and obj in _operands(user)]
    return bool(users) and all(user.TypeId == "Part::Cut" and user.Tool is obj for user in users)


def copies_of(obj: DocumentObject) -> list[DocumentObject]:
    """The links, clones and mirror images that show this object elsewhere."""
    return [
        user
        for user in obj.InList
        if (is_link(user) and target_of(user) is obj) or (_is_copy(user) and obj in _operands(user))
    ]


def is_seen(obj: DocumentObject) -> bool:
    """Whether it is shown, or a copy of it is, or a solid that is made from it."""
    due = [obj]
    for each in due:
        if each.Visibility:
            return True
        heirs = (*copies_of(each), *(user for user in each.InList if each in _operands(user)))
        due += [heir for heir in heirs if heir not in due]
    return False


def _is_copy(obj: DocumentObject) -> bool:
    is_clone = type(getattr(obj, "Proxy", None)).__name__ == "Clone"
    return is_clone or obj.TypeId in ("Part::Mirroring", "PartDesign::FeatureBase")


def _is_clone(body: DocumentObject) -> bool:
    """Whether a Body is a clone. FreeCAD 0.20 lists the original as that Body's base too."""
    first = next(iter(body.Group), None)
    is_body = body.BaseFeature and body.BaseFeature.isDerivedFrom("PartDesign::Body")
    return bool(first and _is_copy(first) and (is_body or first.Name.startswith("Clone")))


def _operands(obj: DocumentObject) -> list[DocumentObject]:
    if not obj.isDerivedFrom("Part::Feature"):
        return []
    if obj.isDerivedFrom("PartDesign::Body") and _is_clone(obj):
        return []
    found = []
    for name in _OPERAND_PROPERTIES.intersection(obj.PropertiesList):
        value = getattr(obj, name)
        found += list(value) if isinstance(value, list | tuple) else [value]
    return found if found and obj.Shape.Solids else []


def _members(obj: DocumentObject) -> list[DocumentObject]:
    if is_link(obj) and not obj.isDerivedFrom("App::Part"):
        return list(getattr(obj, "ElementList", []))
    if "Group" in obj.PropertiesList and obj.getTypeIdOfProperty("Group").endswith("Hidden"):
        return []  # a study, whose links to its pieces only arrange the tree view
    origin = [obj.Origin] if obj.hasExtension("App::OriginGroupExtension") else []
    listed = (getattr(obj, name, []) for name in ("Group", "ElementList", "OriginFeatures"))
    return origin + [member for each in listed if isinstance(each, list) for member in each]


def _descend(place: Occurrence) -> Iterator[Occurrence]:
    if len(place.chain) > DEEPEST_NESTING:
        raise BalancerError.because(
            "nested-too-deep",
            "'{}' is nested more than {} deep, which is the limit. Move it up the tree.",
            place.label,
            DEEPEST_NESTING,
            parts=[place.label],
        )
    yield place
    if carries_shape(place.obj):
        return
    if len(names := place.obj.getSubObjects()) > 4 * MOST_PARTS:
        raise too_many_parts()
    steps = {name: place.obj.getSubObject(name, retType=1) for name in names}
    # A Part lists the members of its folders as its own too.
    filed = {member for obj in steps.values() if obj and is_folder(obj) for member in obj.Group}
    for name, obj in steps.items():
        if obj is not None and obj not in filed:
            step = name.rstrip(".")
            label = f"{place.label} [{step}]" if step.isdigit() else obj.Label
            yield from _descend(Occurrence(obj, label, step, place))
