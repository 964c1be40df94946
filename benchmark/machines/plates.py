"""The forms of flat links: bars, dog-bones, triangles, bell cranks, and cranks of several kinds."""

from typing import NamedTuple

from .chains import Chain, Path
from .draft import Body, Draft
from .solids import Span, bar, disc, heading, rounded, unit
from .stacking import Cover, cover


class Plate(NamedTuple):
    form: str
    corners: list[Path]  # its pivots, and then any free end
    eye: float  # the radius around a pivot
    radius: float = 0.0  # of a disc or a counterweight, about the first pivot

    def cover(self) -> Cover:
        first, *others = self.corners
        strokes = [
            (first, other, 1.42 * self.eye if self.form == "flat bar" else self.eye)
            for other in others
        ]
        if self.form == "triangle":
            strokes += [
                (others[0], others[1], self.eye),
                (first, (others[0] + others[1]) / 2, self.eye),
            ]
        return cover(strokes + ([(first, first, self.radius)] if self.radius else []))


def choose_plate(draft: Draft, chain: Chain, link: str, eye: float, habit: str) -> Plate:
    """`habit` is the form of this machine's plain links."""
    corners = [chain.paths[point] for point in chain.links[link]]
    first, second = corners[:2]
    length = float(abs(second[0] - first[0]))
    if link == "crank" and length < 50 and draft.chance(0.5):
        form = draft.random.choice(["disc", "disc", "counterweight"])
        radius = (length + eye) * draft.random.choice([1.05, 1.1, draft.between(1.1, 1.7)])
        return Plate(form, corners, eye, radius if form == "disc" else 0.7 * length + eye)
    if len(corners) == 2 and link in ("coupler", "rocker") and draft.chance(0.25):
        angle = draft.random.choice([1, -1]) * draft.between(35, 120)
        corners.append(first + (second - first) * draft.between(0.5, 0.9) * heading(angle))
    if len(corners) == 3:
        return Plate(
            "triangle" if draft.chance(0.35 if link == "rocker" else 0.8) else "dog-bone",
            corners,
            eye,
        )
    return Plate(habit, corners, eye)


def add_plate(draft: Draft, link: str, plate: Plate, span: Span) -> Body:
    corners, eye = [complex(path[0]) for path in plate.corners], plate.eye
    first, second = corners[:2]
    way = unit(second - first)
    if plate.form == "disc":
        stock = [disc(first, plate.radius, span)]
    elif plate.form == "flat bar":
        stock = [bar(first - eye * way, second + eye * way, 2 * eye, span)]
    elif plate.form == "dog-bone":
        stock = [disc(corner, eye, span) for corner in corners]
        stock += [bar(first, corner, 1.2 * eye, span) for corner in corners[1:]]
    else:
        stock = [rounded(corners, eye, span)]
    if plate.form == "counterweight":
        ahead = bar(first, first + 2 * plate.radius * way, 3 * plate.radius, span)
        stock.append(disc(first, plate.radius, span).cut(ahead))
    return draft.add(link, link, *stock, component=link)


def add_eyes_and_shank(draft: Draft, link: str, plate: Plate, span: Span) -> list[Body]:
    """Returns the eyes."""
    ends = [complex(path[0]) for path in plate.corners]
    rings = [disc(end, plate.eye, span) for end in ends]
    inset = (span[1] - span[0]) * draft.random.choice([0, 0.15])
    shank = bar(ends[0], ends[1], plate.eye, (span[0] + inset, span[1] - inset))
    draft.add(link, link, shank, component=link).cuts += rings
    return [draft.add("eye", link, ring, component=link) for ring in rings]
