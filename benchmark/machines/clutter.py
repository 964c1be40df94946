"""What a file holds besides the machine: screws in its base, decoration, markers and duplicates."""

from dataclasses import replace

import Part

from balancer_wb.host.types import Shape

from .draft import Base, Draft
from .solids import box, disc, hexagon, vector
from .specimen import GROUND


def add_clutter(draft: Draft) -> None:
    if draft.base:
        _mount(draft, draft.base)
        if draft.takes("decoration"):
            _decorate(draft, draft.base)
    if draft.takes("duplicates"):
        _duplicate(draft)
    if draft.takes("markers"):
        _mark(draft)


def _on(base: Base, shape: Shape) -> Shape:
    shape.transformShape(base.placement.toMatrix(), True)
    return shape


def _corners(base: Base) -> list[complex]:
    (left, right), (near, far) = base.xs, base.ys
    return [complex(x, y) for x in (left + 9, right - 9) for y in (near + 6, far - 6)]


def _mount(draft: Draft, base: Base) -> None:
    if draft.chance(0.35):
        return
    through, has_screws = (-base.thickness, 0.0), draft.takes("fasteners")
    for at in _corners(base):
        base.body.cuts.append(_on(base, disc(at, 2.5 + draft.play, through)))
        if has_screws:
            shank, head = disc(at, 2.5, through), hexagon(at, 4.4, (0, 3))
            draft.add("screw", GROUND, _on(base, shank), _on(base, head))


def _decorate(draft: Draft, base: Base) -> None:
    (left, right), (near, far), bottom = base.xs, base.ys, -base.thickness
    kinds = ["name plate", "foot", *(["guard"] if base.headroom else [])]
    chosen = draft.random.sample(kinds, draft.random.randint(1, 2))
    if "name plate" in chosen:
        middle = (left + right) / 2
        plate = box((middle - 18, middle + 18), (near - 0.8, near), (bottom + 1, -1))
        draft.add("name plate", GROUND, _on(base, plate))
    if "foot" in chosen:
        for at in _corners(base):
            draft.add("foot", GROUND, _on(base, disc(at, 5.5, (bottom - 5, bottom))))
    if "guard" in chosen and base.headroom:
        wall = box((left, left + 1.5), (near, far), (0, base.headroom))
        roof = box((left, (left + right) / 2), (near, far), (base.headroom, base.headroom + 1.5))
        draft.add("guard", GROUND, _on(base, wall), _on(base, roof))


def _duplicate(draft: Draft) -> None:
    is_whole = len(draft.bodies) < 9 and draft.chance(0.3)  # as when a file is imported twice
    count = len(draft.bodies) if is_whole else min(draft.random.randint(1, 2), len(draft.bodies))
    times = draft.random.choice([1, 1, 2])
    for body in draft.random.sample(draft.bodies, count):
        draft.bodies += [replace(body, original=body) for _ in range(times)]


def _mark(draft: Draft) -> None:
    is_round, size = draft.chance(0.4), draft.between(0.3, 0.8)
    pivots = {(joint.point, joint.z): joint for joint in draft.joints if joint.kind == "pin"}
    for at, z in list(pivots)[:6]:
        shape = Part.makeSphere(size, vector(at, z)) if is_round else disc(at, size, (z, z + 3))
        marker = draft.add("marker", GROUND, shape)
        marker.also = frozenset(k for j in draft.joints if j.point == at for k in j.links)
