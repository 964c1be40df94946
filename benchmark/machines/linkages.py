"""Linkages of flat links in layers: four-bars, six-bars and a plain slider-crank."""

from .chains import four_bar_chain, six_bar_chain, slider_crank_chain
from .draft import Draft, PlaneJoint
from .frames import Reach, Support, bearing, build_frame, frame_style
from .layout import ChainMaker, lay_out
from .pins import HEAD_ROOM, Seat, add_pin, record_pin, span_of
from .plates import add_eyes_and_shank, add_plate
from .solids import Span, bar
from .specimen import GROUND
from .stacking import BACK
from .wheels import WHEEL_ROOM, add_driving_shaft

_SIX_BARS = {
    "Watt I": 2,
    "Watt II": 5,
    "Watt II, double joint": 1,
    "Watt II, slider": 4,
    "Stephenson": 5,
    "Stephenson, slider": 3,
}


def four_bar(draft: Draft) -> None:
    (draft.variant,) = draft.random.choices(
        ["crank-rocker", "drag link", "double rocker"], [6, 1, 1]
    )
    _Linkage(draft, four_bar_chain).build()


def six_bar(draft: Draft) -> None:
    (draft.variant,) = draft.random.choices(list(_SIX_BARS), list(_SIX_BARS.values()))
    _Linkage(draft, six_bar_chain).build()


def slider_crank(draft: Draft) -> None:
    draft.variant = "block between rails"
    _Linkage(draft, slider_crank_chain).build()


class _Linkage:
    def __init__(self, draft: Draft, make: ChainMaker) -> None:
        self.draft = draft
        self.radius = draft.between(3, 4.6)  # of the pins
        self.eye = self.radius * draft.between(2, 2.4)
        self.chain, self.plates, self.track, self.covers, self.stack = lay_out(
            draft, make, self.eye
        )
        self.thickness = draft.between(HEAD_ROOM, 9)
        self.gap = draft.random.choice([0, 0.5, 1, 2])
        self.top = self.layer(max(max(own) for own in self.stack.layers.values()))[1]
        self.wall = draft.between(7, 14)
        self.stand_off = HEAD_ROOM + 4 if "fasteners" in draft.wanted else draft.between(1, 8)
        self.seats: dict[str, list[Seat]] = {point: [] for point in self.chain.pose}

    def layer(self, number: int) -> Span:
        low = number * (self.thickness + self.gap)
        return low, low + self.thickness

    def span(self, link: str) -> Span:
        layers = self.stack.layers[link]
        return self.layer(layers[0])[0], self.layer(layers[-1])[1]

    def build(self) -> None:
        draft, chain = self.draft, self.chain
        is_sketched = draft.takes("sketch-crank")
        has_flywheel = (
            not is_sketched and draft.variant != "double rocker" and draft.takes("flywheel")
        )
        flywheel = draft.between(35, 75) if has_flywheel else 0.0
        if is_sketched:
            draft.sketch = chain.pose["O"], chain.pose["A"], self.span("crank")[0]
        self.add_links([link for link in self.plates if link != "crank" or not is_sketched])
        style = self.add_frame(flywheel)
        for point, at in chain.pose.items():
            seats, links = self.seats[point], chain.links_at(point)
            if point == "O" and has_flywheel:
                add_driving_shaft(draft, at, (self.radius, flywheel), seats[0], seats[1:])
                continue
            stick_out = None
            if style == "pins" and GROUND in links and seats:
                side, (low, high) = self.stack.sides[point][0], span_of(seats)
                stick_out = (-15.0, high) if side == BACK else (low, self.top + 15)
            is_roomy = point in self.stack.roomy and GROUND not in links
            if seats:
                add_pin(
                    draft,
                    at,
                    self.radius,
                    seats,
                    links,
                    has_head_room=is_roomy,
                    stick_out=stick_out,
                )
            else:
                record_pin(draft, links, at, 0.0)

    def add_links(self, links: list[str]) -> None:
        draft, chain = self.draft, self.chain
        plain = [
            link
            for link in links
            if link != "crank"
            and len(self.plates[link].corners) == 2
            and len(self.stack.layers[link]) == 1
        ]
        split = draft.random.choice(plain) if plain and draft.takes("eyes-and-shank") else None
        for link in links:
            points, plate = chain.links[link], self.plates[link]
            for span in map(self.layer, self.stack.layers[link]):
                if link == split:
                    bodies = add_eyes_and_shank(draft, link, plate, span)
                    for point, body in zip(points, bodies, strict=True):
                        body.also = frozenset(chain.links_at(point))
                else:
                    bodies = [add_plate(draft, link, plate, span)] * len(points)
                for point, body in zip(points, bodies, strict=True):
                    self.seats[point].append(Seat(body, span))
        if track := self.track:
            at, half, span = chain.pose["D"], track.way * track.length / 2, self.span("slider")
            shape = bar(at - half, at + half, track.height, span)
            self.seats["D"].append(
                Seat(draft.add("slider", "slider", shape, component="slider"), span)
            )
            draft.joints.append(PlaneJoint("slide", (GROUND, "slider"), at, span[0], track.way))

    def add_frame(self, flywheel: float) -> str:
        """Returns its style."""
        draft, chain = self.draft, self.chain
        has_guide = self.track is not None and not draft.takes("unguided")
        style, is_double = frame_style(draft, has_guides=has_guide), draft.chance(0.15)
        bosses: list[tuple[str, Support, Span]] = []
        for point in chain.links[GROUND]:
            low, high = self.span(chain.links_at(point)[1])
            for side in self.stack.sides[point][: 1 + is_double]:
                wall = self.wall_at(side)
                span = (wall[0], low - self.gap) if side == BACK else (high + self.gap, wall[1])
                bosses.append((point, bearing(chain.pose[point], self.eye, wall, span), span))
        supports = [support for _, support, _ in bosses]
        if self.track and has_guide:
            side, (low, high) = self.stack.sides["guide"][0], self.span("slider")
            wall = self.wall_at(side)
            span = (wall[1], high) if side == BACK else (low, wall[0])
            supports.append(self.track.support(draft.play, wall, span))
        build_frame(draft, style, supports, self.reach(flywheel), may_lie=not flywheel)
        for point, support, span in bosses:
            if support.body:
                self.seats[point].append(Seat(support.body, span))
        return style

    def wall_at(self, side: int) -> Span:
        low = -self.stand_off - self.wall if side == BACK else self.top + self.stand_off
        return low, low + self.wall

    def reach(self, flywheel: float) -> Reach:
        xs, ys = [-flywheel, flywheel], [-flywheel, flywheel]
        for centres, radii in self.covers.values():
            for ends, values in ((xs, centres.real), (ys, centres.imag)):
                ends += [float((values - radii).min()), float((values + radii).max())]
        back = self.wall_at(BACK)[0] - (WHEEL_ROOM if flywheel else 0)
        return Reach((min(xs), max(xs)), (min(ys), max(ys)), (back, self.top + HEAD_ROOM))
