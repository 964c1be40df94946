"""From a seed to a specimen: design the machine, then label, scale and place it."""

from collections import Counter
from random import Random

import FreeCAD as App

from balancer_wb.host.types import Placement, Shape

from .clutter import add_clutter
from .documents import Model, Sketch, Solid
from .draft import Body, Draft, PlaneJoint
from .engines import engine
from .labels import Labeller
from .linkages import four_bar, six_bar
from .rotors import rotor
from .solids import vector
from .specimen import Joint, Specimen
from .yokes import yoke

_DESIGNERS = {
    "four-bar": four_bar,
    "six-bar": six_bar,
    "engine": engine,
    "yoke": yoke,
    "rotor": rotor,
}
KINDS = tuple(_DESIGNERS)


def kind_of(seed: int) -> str:
    return KINDS[seed % len(KINDS)]


def generate(seed: int) -> Specimen:
    draft = Draft(Random(f"machine {seed}"))
    _DESIGNERS[kind_of(seed)](draft)
    add_clutter(draft)
    if draft.takes("shuffled"):
        draft.random.shuffle(draft.bodies)
    labeller = Labeller(draft, 2 * len(draft.bodies) + 1)
    labels = {body: labeller.label(body.role) for body in draft.bodies}
    containers = _containers(draft, labeller)
    placement = _placement(draft)
    shapes = _shapes(draft, placement)
    solids = [Solid(labels[body], shapes[body], containers.get(body)) for body in draft.bodies]
    sketch = _sketch(draft, labeller, placement)
    if not sketch and draft.chance(0.52):  # half of all, as a sketch does not survive
        draft.traits.append("step")
    return Specimen(
        seed=seed,
        kind=kind_of(seed),
        variant=draft.variant,
        traits=draft.traits,
        links={label: body.link for body, label in labels.items()},
        indifferent={label: body.also | {body.link} for body, label in labels.items() if body.also},
        copies={label: labels[body.original] for body, label in labels.items() if body.original},
        joints=[_joint(joint, draft.scale, placement) for joint in draft.joints],
        tolerance_mm=0.05 + draft.scale * (0.1 + draft.play + draft.miss),
        model=Model(solids, sketch),
    )


def _containers(draft: Draft, labeller: Labeller) -> dict[Body, str]:
    sizes = Counter(body.component for body in draft.bodies if body.component)
    several = [component for component, size in sizes.items() if size > 1]
    if not (several and draft.takes("containers")):
        return {}
    labels = {component: labeller.label("assembly") for component in several}
    return {body: labels[body.component] for body in draft.bodies if body.component in labels}


def _placement(draft: Draft) -> Placement:
    random, choice = draft.random, draft.random.randrange(3)
    if choice == 0:
        return App.Placement()
    if choice == 1:
        draft.traits.append("other-plane")
        axis, angle = random.choice([((1, 0, 0), 90), ((0, 1, 0), 90), ((1, 1, 1), 120)])
        return App.Placement(App.Vector(), App.Rotation(App.Vector(*axis), angle))
    draft.traits.append("askew")
    shift = App.Vector(*(draft.scale * random.uniform(-400, 400) for _ in range(3)))
    return App.Placement(shift, App.Rotation(*(random.gauss(0, 1) for _ in range(4))))


def _shapes(draft: Draft, placement: Placement) -> dict[Body, Shape]:
    """Some files hold a part's position in its placement, and others in its geometry."""
    shapes, is_baked = {}, draft.chance(0.5)
    for body in draft.bodies:
        shape = (body.original or body).shape()
        shape.scale(draft.scale)
        shape.transformShape(placement.toMatrix(), is_baked)
        shapes[body] = shape
    return shapes


def _sketch(draft: Draft, labeller: Labeller, placement: Placement) -> Sketch | None:
    if not draft.sketch:
        return None
    pivot, pin, z = draft.sketch
    return Sketch(
        labeller.label(draft.random.choice(["sketch", "crank"])),
        (pivot * draft.scale, pin * draft.scale),
        placement * App.Placement(vector(0, z * draft.scale), App.Rotation()),
        is_datum=draft.chance(0.3),
    )


def _joint(joint: PlaneJoint, scale: float, placement: Placement) -> Joint:
    point = placement.multVec(vector(joint.point, joint.z) * scale)
    way = vector(0, 1) if joint.kind == "pin" else vector(joint.direction)
    return Joint(joint.kind, joint.links, tuple(point), tuple(placement.Rotation.multVec(way)))
