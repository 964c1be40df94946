"""A sketch as one SVG picture, and the CSS that moves it. CSS can be paused without a script."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

import numpy as np

from ..common.messages import tr
from ..core.arrays import cross
from ..results.sketch import Mark, Projection, Shadow, Sign, Sketch
from .style import link_colour

_WIDTH, _HEIGHT = 960, 580  # at most, in the picture's units, which are about a pixel
_MARGIN, _CAPTION, _NARROWEST = 22, 18, 150
_SECONDS = 4  # for a turn of the driver
_INK = "#1f2933"
_SYMBOLS = {
    Sign.PIN: '<circle r="4.5"/>',
    Sign.PIVOT: f'<path d="M0 0 9 14H-9z" fill="{_INK}"/><circle r="4.5"/>',
    Sign.SLIDE: '<rect x="-10" y="-6" width="20" height="12"/>',
    Sign.SLOT: '<path d="M0-7 7 0 0 7-7 0z"/>',
    Sign.AXIS: '<circle r="4.5"/><path d="M-10 0H10M0-10V10"/>',
}
_LINES = {
    Sign.GUIDE: 'stroke-dasharray="5 3"',
    Sign.AXIS: 'stroke-dasharray="14 3 2 3" stroke-width="1"',
    Sign.ZERO: "",
}


class _Frame(NamedTuple):
    """Where a view lies in the picture, whose y runs down."""

    origin: complex
    scale: float

    def at(self, point: complex) -> complex:
        return self.origin + self.scale * point.conjugate()


def picture(sketch: Sketch, captions: tuple[str, str]) -> str:
    """The view from the top, which moves, and the view from the side, which does not."""
    top, side = (view.high - view.low for view in (sketch.top, sketch.side))
    edge, border = (
        complex(_MARGIN, _MARGIN + _CAPTION),
        complex(2 * _MARGIN, 2 * _MARGIN + _CAPTION),
    )
    if sketch.is_side_beside:
        room = _WIDTH - 2 * border.real
        widest = max(
            top.real + side.real, *(w * room / (room - _NARROWEST) for w in (top.real, side.real))
        )
        scale = min(room / widest, (_HEIGHT - border.imag) / top.imag)
        second = complex(max(top.real * scale, _NARROWEST) + border.real)
    else:
        tallest = (_HEIGHT - 2 * border.imag) / (top.imag + side.imag)
        scale = min((_WIDTH - border.real) / top.real, tallest)
        second = 1j * (top.imag * scale + border.imag)
    size = second + complex(max(side.real * scale, _NARROWEST), side.imag * scale) + border
    views, frames = [], []
    for view, corner, caption in zip(
        (sketch.top, sketch.side), (0j, second), captions, strict=True
    ):
        frames.append(_Frame(edge - scale * complex(view.low.real, -view.high.imag), scale))
        box = (view.high - view.low) * scale + border
        views.append(  # an SVG of its own cuts off a ground that is far larger
            f'<svg x="{corner.real:.0f}" y="{corner.imag:.0f}" width="{box.real:.0f}" '
            f'height="{box.imag:.0f}">{_view(sketch, view, frames[-1])}</svg>'
            f'<text x="{corner.real + _MARGIN:.0f}" y="{corner.imag + _CAPTION:.0f}">'
            f"{escape(caption)}</text>"
        )
    return (
        f"<style>{_keyframes(sketch, frames[0])}</style>"
        f'<svg class="views" viewBox="0 0 {size.real:.0f} {size.imag:.0f}" '
        f'width="{size.real:.0f}" role="img" '
        f'aria-label="{escape(tr("The machine as it was read"))}">{"".join(views)}</svg>'
    )


def sample(sign: Sign) -> str:
    """The mark by itself, for a legend."""
    points = [0j] if sign in _SYMBOLS else [-10 + 0j, 10 + 0j]
    mark = _mark(Mark(sign, points), _Frame(0j, 1.0), "#8792a0")
    return f'<svg viewBox="-15 -11 30 26" width="30" height="26">{mark}</svg>'


def _view(sketch: Sketch, view: Projection, frame: _Frame) -> str:
    def group(number: int, content: str) -> str:
        moves = " moves" * (number > 0 and view is sketch.top)
        return f'<g class="link link{number}{moves}">{content}</g>'

    # The ground comes first and the smaller links last, so that none is hidden in another.
    numbers = range(len(sketch.links))
    drawn = []
    for number in sorted(numbers, key=lambda n: (n > 0, -_area(view.shadows[n]))):
        paths = "".join(f'<path d="{_path(each, frame)}"/>' for each in view.shadows[number])
        drawn.append(
            group(
                number,
                f"<title>{escape(sketch.links[number].name)}</title>"
                f'<g class="solids" fill="{link_colour(number)}">{paths}</g>',
            )
        )
    for sign in Sign:
        for number, marks in enumerate(view.marks):
            if own := [_mark(m, frame, link_colour(number)) for m in marks if m.sign is sign]:
                drawn.append(group(number, "".join(own)))
    return "".join(drawn)


def _area(shadows: Iterable[Shadow]) -> float:
    return sum(float(cross(each, np.roll(each, -1)).sum()) for own in shadows for each in own)


def _path(shadow: Iterable[Iterable[complex]], frame: _Frame) -> str:
    return "".join(f"M{_points(border, frame)}z" for border in shadow)


def _points(points: Iterable[complex], frame: _Frame) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in map(frame.at, points))


def _mark(mark: Mark, frame: _Frame, colour: str) -> str:
    sign, (first, *others), place = mark.sign, mark.points, ""
    if sign is Sign.BAR:
        line = f'd="{_path([mark.points], frame)}" fill="none" stroke-linecap="round"'
        shape = f'<path {line} stroke-width="7"/><path {line} stroke-width="5" stroke="{colour}"/>'
    elif others and sign in _LINES:
        shape = f'<path d="M{_points(mark.points, frame)}" {_LINES[sign]}/>'
    else:
        angle = -math.degrees(cmath.phase(others[0] - first)) if others else 0
        place = f' transform="translate({_points([first], frame)}) rotate({angle:.1f})"'
        shape = _SYMBOLS[sign]
    title = f"<title>{escape(mark.name)}</title>" if mark.name else ""
    return f'<g class="mark {sign.value}"{place}>{title}{shape}</g>'


def _keyframes(sketch: Sketch, frame: _Frame) -> str:
    """Each link turns about a point of its own, so it stays on its joints between two frames."""
    rules = [f".moves{{animation-duration:{_SECONDS * min(sketch.turns, 4)}s}}"]
    for number, track in enumerate(sketch.tracks[1:], 1):
        centre = frame.at(track.centre)
        moves = (frame.at(point) - centre for point in track.path)
        poses = "".join(
            f"{100 * share:.5g}%{{transform:translate({move.real:.1f}px,{move.imag:.1f}px)"
            f"rotate({-math.degrees(angle):.2f}deg)}}"
            for share, move, angle in zip(sketch.shares, moves, track.angles, strict=True)
        )
        rules.append(
            f".moves.link{number}{{animation-name:link{number};"
            f"transform-origin:{centre.real:.1f}px {centre.imag:.1f}px}}"
            f"@keyframes link{number}{{{poses}}}"
        )
    return "\n".join(rules)
