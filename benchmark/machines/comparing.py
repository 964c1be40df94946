"""How Balancer's reading differs from the truth. Each function returns the first fault, or None."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from balancer_wb import api

from .specimen import GROUND, ROTOR, Joint, Specimen

_ANGLE = 0.02  # in radians


def rotor_fault(
    specimen: Specimen, turning: Collection[str], point: Sequence[float], direction: Sequence[float]
) -> str | None:
    if fault := _misplaced(specimen, dict.fromkeys(turning, ROTOR)):
        return fault
    (joint,) = specimen.joints
    if _sine(joint.direction, direction) > _ANGLE / 10:
        return "the axis points the wrong way"
    if (distance := _distance(joint, point)) > specimen.tolerance_mm:
        return f"the axis is {distance:.3g} mm off"
    return None


def linkage_fault(specimen: Specimen, result: api.Result) -> str | None:
    names = _true_names(specimen, result)
    found = {label: names[link.name] for link in result.links for label in link.parts}
    if fault := _misplaced(specimen, found):
        return fault
    links = {link for joint in specimen.joints for link in joint.links}
    if odd := (links ^ set(names.values())) - {GROUND}:
        return f"the links differ in {', '.join(sorted(odd))}"
    return _pin_fault(specimen, result, names) or _slide_fault(specimen, result, names)


def _true_names(specimen: Specimen, result: api.Result) -> dict[str, str]:
    """For each link that was found, the true one that it stands for. No two get the same."""
    names = {link.name: GROUND for link in result.links if link.ground}
    names[result.motion.machine.ground] = GROUND
    bare = {link for joint in specimen.joints for link in joint.links} - set(
        specimen.links.values()
    )
    for link in result.links:
        if link.name not in names:
            sure = (p for p in link.parts if p in specimen.links and p not in specimen.indifferent)
            votes = Counter(specimen.links[label] for label in sure)
            options = [name for name, _ in votes.most_common()] or sorted(bare)
            free = (name for name in options if name not in names.values())
            names[link.name] = next(free, f"an extra link '{link.name}'")
    return names


def _misplaced(specimen: Specimen, found: Mapping[str, str]) -> str | None:
    if unknown := sorted(set(found) - set(specimen.links)):
        return f"there is no part '{unknown[0]}'"
    faults = []
    for label, link in specimen.links.items():
        if label in specimen.copies:
            continue
        equals = [label, *(copy for copy, of in specimen.copies.items() if of == label)]
        # A duplicate that stands counts as left out, as long as another one moves.
        places = {found.get(each, GROUND) for each in equals}
        wrong = (places - {GROUND} or places) - specimen.indifferent.get(label, {link})
        faults += [f"'{label}' belongs to {link}, not to {place}" for place in sorted(wrong)]
    more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
    return faults[0] + more if faults else None


def _pin_fault(specimen: Specimen, result: api.Result, names: Mapping[str, str]) -> str | None:
    """Where three links share a pivot, any two joints between them are right."""
    true = [joint for joint in specimen.joints if joint.kind == "pin"]
    if _sine(true[0].direction, result.normal) > _ANGLE:
        return "the plane of motion is wrong"

    def pivot(point: Sequence[float]) -> int | None:
        near = (n for n, pin in enumerate(true) if _distance(pin, point) <= specimen.tolerance_mm)
        return next(near, None)

    found = []
    for joint in result.joints:
        if joint.kind == "pin":
            links = [names[link] for link in joint.links]
            if (number := pivot(joint.point_mm)) is None:
                return f"the pin between {' and '.join(links)} is on no pivot"
            found.append((number, links))
    wanted, got = _hubs((pivot(pin.point), pin.links) for pin in true), _hubs(found)
    for word, hubs in (("missing", wanted - got), ("extra", got - wanted)):
        if hubs:
            return f"{word} pin between {min(' and '.join(sorted(links)) for _, links in hubs)}"
    return None


def _hubs(
    pins: Iterable[tuple[int | None, Sequence[str]]],
) -> set[tuple[int | None, frozenset[str]]]:
    """The groups of links that are joined on each pivot."""
    hubs: set[tuple[int | None, frozenset[str]]] = set()
    for pivot, links in pins:
        met = {hub for hub in hubs if hub[0] == pivot and hub[1].intersection(links)}
        hubs = hubs - met | {(pivot, frozenset(links).union(*(hub[1] for hub in met)))}
    return hubs


def _slide_fault(specimen: Specimen, result: api.Result, names: Mapping[str, str]) -> str | None:
    true = [joint for joint in specimen.joints if joint.kind != "pin"]
    wanted = {(joint.kind, *sorted(joint.links)) for joint in true}
    got = {
        (j.kind, *sorted(names[link] for link in j.links)) for j in result.joints if j.kind != "pin"
    }
    for word, joints in (("missing", wanted - got), ("extra", got - wanted)):
        if joints:
            return "{} {} between {} and {}".format(word, *min(joints))
    # The plane's x is the world's X, or Y if the pivots lie near X.
    normal = np.array(result.normal)
    x = np.eye(3)[0 if abs(normal[0]) < 0.8 else 1]
    x = (x - normal * (x @ normal)) / _sine(x, normal)
    plane = x + 1j * np.cross(normal, x)
    named = {true_name: name for name, true_name in names.items()}
    for joint in true:
        first, second = (named[link] for link in joint.links)
        point = complex(plane @ joint.point) / 1000
        shift, turn = result.motion.displacement(first, second)
        travel = (shift + turn * point) / complex(plane @ joint.direction)
        if np.ptp(travel.imag) > _ANGLE * np.ptp(travel.real) + specimen.tolerance_mm / 1000:
            return f"the {joint.kind} between {' and '.join(joint.links)} runs the wrong way"
    return None


def _sine(first: Iterable[float], second: Iterable[float]) -> float:
    return float(np.linalg.norm(np.cross(list(first), list(second))))


def _distance(pin: Joint, point: Sequence[float]) -> float:
    """From the pin's axis."""
    return _sine(np.subtract(point, pin.point), pin.direction)
