"""The small fault that unbalances a rotor."""

from .draft import Body, Draft
from .solids import Span, bar, disc, heading, hexagon
from .specimen import ROTOR

SCREW_ROOM = 3.0  # for a head, in front of the face


def add_unbalance(
    draft: Draft, wheel: Body, radii: tuple[float, float], span: Span, shaft: Body | None
) -> None:
    """A hole, a screw or a key, in a ring of `wheel` with those radii that is solid over `span`."""
    (bore, rim), way = radii, heading(draft.between(0, 360))
    kind = draft.random.choice(["hole", "screw", *(["key"] if shaft else [])])
    if shaft and kind == "key":
        key = bar(0.7 * bore * way, 1.3 * bore * way, 0.55 * bore, span)
        draft.add("key", ROTOR, key, component=ROTOR)
        shaft.cuts.append(key)
        wheel.cuts.append(key)
        return
    at, radius = way * (bore + 0.6 * (rim - bore)), min(draft.between(2, 4), 0.16 * (rim - bore))
    wheel.cuts.append(hole := disc(at, radius, span))
    if kind == "screw":
        head = hexagon(at, 1.7 * radius, (span[1], span[1] + SCREW_ROOM))
        draft.add("screw", ROTOR, hole, head, component=ROTOR)
