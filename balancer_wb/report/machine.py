"""The section with which a report opens: the machine as it was read, and its legend."""

from __future__ import annotations

from html import escape

from ..common.errors import abridged
from ..common.messages import tr
from ..results.sketch import Sign, Sketch
from . import animation
from .style import link_colour

_MOST_NAMED = 5  # parts of a link; a table further down has them all


def section(sketch: Sketch) -> str:
    top = tr("Top, through one cycle") if sketch.driver else tr("Along the axis")
    # The box is checked to do the opposite of what the reader's system prefers.
    switch = (
        '<input type="checkbox" id="switch"><label for="switch">'
        f'<span class="pause">{escape(tr("Pause"))}</span>'
        f'<span class="play">{escape(tr("Play"))}</span></label>'
    )
    return (
        f'<section class="machine"><h2>{escape(tr("The machine as it was read"))}</h2>{switch}'
        f"{animation.picture(sketch, (top, tr('Side, as assembled')))}"
        f"{_signs(sketch)}{_links(sketch)}</section>"
    )


def _links(sketch: Sketch) -> str:
    """Pointing at an entry fades the other links."""
    entries, rules = [], []
    for number, link in enumerate(sketch.links):
        if sketch.driver:
            role = tr("driver") if link.name == sketch.driver else "" if number else tr("ground")
        elif link.parts:
            role = tr("turns") if number else tr("stands still")
        else:
            continue
        parts = abridged(link.parts, _MOST_NAMED) if link.parts else tr("no solid")
        entries.append(
            f'<li class="key{number}"><i style="background:{link_colour(number)}"></i>'
            f"<b>{escape(link.name)}</b>{f' <em>{escape(role)}</em>' if role else ''} "
            f"<span>{escape(parts) if parts != link.name else ''}</span></li>"
        )
        rules.append(f".machine:has(.key{number}:hover) .link:not(.link{number})")
    return (
        f'<style>{",".join(rules)}{{opacity:.12}}</style><ul class="links">{"".join(entries)}</ul>'
    )


def _signs(sketch: Sketch) -> str:
    names = {
        Sign.PIVOT: tr("ground pivot"),
        Sign.PIN: tr("pin"),
        Sign.SLIDE: tr("slide"),
        Sign.SLOT: tr("pin in a slot"),
        Sign.GUIDE: tr("its travel"),
        Sign.BAR: tr("link without a solid"),
        Sign.AXIS: tr("axis"),
        Sign.ZERO: tr("0° on the rotor"),
    }
    used = {mark.sign for marks in sketch.top.marks for mark in marks}
    entries = (
        f"<li>{animation.sample(sign)}{escape(name)}</li>"
        for sign, name in names.items()
        if sign in used
    )
    return f'<ul class="signs">{"".join(entries)}</ul>'
