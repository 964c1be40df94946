"""A machine as it was read, reduced to what a small drawing needs. Points are complex, in mm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..core.arrays import Indices, Reals, Vectors
from ..core.geometry.silhouette import silhouettes

_CELLS = 1800  # across the machine
_MOST_CORNERS = 8000  # in a view
_MOST_APART = 24  # parts of a link with outlines of their own; the smaller ones share one
_FRAMES, _MOST_FRAMES = 120, 360  # in a turn of the driver, and in the cycle
_SURROUND = 0.3  # of what moves: how much of a far larger ground is shown on each side

Shadow = list[Vectors]  # closed borders, with those of its holes


class Sign(Enum):
    """The marks on a drawing, in the order in which they are drawn."""

    BAR = "bar"  # a link that has no solid, from joint to joint
    GUIDE = "guide"  # the way that a slide or a slot is travelled
    AXIS = "axis"
    ZERO = "zero"  # from a rotor's axis towards 0°
    SLIDE = "slide"  # at a point, towards a second one
    PIVOT = "pivot"
    PIN = "pin"
    SLOT = "slot"


class Mark(NamedTuple):
    sign: Sign
    points: Sequence[complex]
    name: str = ""


@dataclass(frozen=True, eq=False)
class SketchedBody:
    """A link to be sketched. A step of the cycle takes its points to `shift + turn * point`."""

    name: str
    parts: Sequence[str]
    surfaces: Sequence[Reals]  # of the parts, as triangles with z along the axes
    shift: Vectors
    turn: Vectors
    marks: Sequence[Mark] = ()
    bar: Reals = field(default_factory=lambda: np.zeros((0, 3)))  # its joints, if it has no solid
    faces: Sequence[Reals] = ()  # flat ones that look up z, which the top view outlines too


class Track(NamedTuple):
    """Where a link's `centre` is, and how far the link has turned, in each frame of the cycle."""

    centre: complex
    path: Vectors
    angles: Reals  # in rad, without jumps


@dataclass(frozen=True, eq=False)
class Projection:
    """The links in their assembled pose, and the box that their motion stays in."""

    shadows: list[list[Shadow]]  # by link, from its back to its front
    marks: list[list[Mark]]
    low: complex
    high: complex


@dataclass(frozen=True, eq=False)
class Sketch:
    """Each list has an entry for each link, and starts with the ground."""

    links: Sequence[SketchedBody]
    driver: str | None  # a rotor has none
    turns: int  # of the driver, in a cycle
    shares: Reals  # of the cycle's time, at each frame, from 0 to 1
    tracks: list[Track]
    top: Projection
    side: Projection
    is_side_beside: bool  # it shares the top view's y, with z across; else its x, with z up


def sketched(links: Sequence[SketchedBody], driver: str | None, turns: int = 1) -> Sketch:
    count = len(links[0].turn)
    frames = min(count, _FRAMES * turns, _MOST_FRAMES)
    steps = np.linspace(0, count, frames + 1).round().astype(int)
    points = [
        np.concatenate([link.bar, *(each.reshape(-1, 3) for each in link.surfaces)])
        for link in links
    ]
    flat = [
        np.concatenate([own[:, 0] + 1j * own[:, 1], *(mark.points for mark in link.marks)])
        for link, own in zip(links, points, strict=True)
    ]
    tracks = [_track(link, own, steps) for link, own in zip(links, flat, strict=True)]
    swept = [
        _reach(own, link.shift[steps[:-1]], link.turn[steps[:-1]])
        for link, own in zip(links[1:], flat[1:], strict=True)
    ]
    span = np.concatenate(swept)
    top = _projection(links, (0, 1, 2), flat[0], span)
    # Across the longer side of the motion, cylinders in a row stand next to each other.
    is_beside = bool(np.ptp(span.imag) >= 0.99 * np.ptp(span.real))
    x, y, _ = order = (2, 1, 0) if is_beside else (0, 2, 1)
    ground, *moving = (own[:, x] + 1j * own[:, y] for own in points)
    side = _projection(links, order, ground, np.concatenate(moving), top)
    return Sketch(links, driver, turns, steps / count, tracks, top, side, is_beside)


def _track(link: SketchedBody, points: Vectors, steps: Indices) -> Track:
    centre = sum(_box(points)) / 2 if len(points) else 0j
    shift, turn = (np.append(each, each[0]) for each in (link.shift, link.turn))
    return Track(centre, (shift + turn * centre)[steps], np.unwrap(np.angle(turn))[steps])


def _reach(points: Vectors, shift: Vectors, turn: Vectors) -> Vectors:
    """Where a link's outermost points go."""
    headings = np.exp(2j * np.pi * np.arange(24) / 24)
    outermost = points[[(points * heading).real.argmax() for heading in headings]]
    return np.ravel(shift[:, None] + turn[:, None] * outermost)


def _box(points: Vectors) -> tuple[complex, complex]:
    x, y = points.real, points.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def _projection(
    links: Sequence[SketchedBody],
    order: tuple[int, int, int],
    ground: Vectors,
    moving: Vectors,
    top: Projection | None = None,
) -> Projection:
    """A side view lines up with its `top` view, and has no marks of joints."""
    x, y, z = order
    low, high = _box(moving)
    around = _SURROUND * abs(high - low) * (1 + 1j)
    least, most = low - around, high + around
    near = ground.real.clip(least.real, most.real) + 1j * ground.imag.clip(least.imag, most.imag)
    low, high = _box(np.append(near, [low, high]))
    if top and x == 0:
        low, high = complex(top.low.real, low.imag), complex(top.high.real, high.imag)
    elif top:
        low, high = complex(low.real, top.low.imag), complex(high.real, top.high.imag)
    towards = -1 if top else 1  # a side is seen from the lower x or y
    groups = [
        sorted(
            [*_apart(link.surfaces), *(() if top else link.faces)],
            key=lambda each: np.max(towards * each[..., z]),
        )
        for link in links
    ]
    flat = [each[..., x] + 1j * each[..., y] for group in groups for each in group]
    shadows = iter(silhouettes(flat, abs(high - low) / _CELLS, _MOST_CORNERS))
    marks = [[] if top else list(link.marks) for link in links]
    for link, own in zip(links, marks, strict=True):
        if len(link.bar):
            own.append(Mark(Sign.BAR, (link.bar[:, x] + 1j * link.bar[:, y]).tolist(), link.name))
    return Projection([[next(shadows) for _ in group] for group in groups], marks, low, high)


def _apart(surfaces: Sequence[Reals]) -> list[Reals]:
    listed = [each for each in surfaces if len(each)]
    if len(listed) <= _MOST_APART:
        return listed
    listed.sort(key=lambda each: -np.ptp(each, axis=(0, 1)).sum())
    return [*listed[: _MOST_APART - 1], np.concatenate(listed[_MOST_APART - 1 :])]
