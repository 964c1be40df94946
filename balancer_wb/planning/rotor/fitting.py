"""Choose for each plane a layout of weights or holes that fits, and size all of them together."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import numpy as np

from ...core.arrays import Reals
from ...core.errors import BalancerError, SizeError
from ...core.materials import DENSITIES
from ...core.roots import root
from ...core.rotor.unbalance import Unbalance
from ...host.plane import MM, written
from ...host.rotor.holes import MOST_HOLES, Drill, hole_layouts
from ...host.rotor.layouts import Layout, NoFitError, Sized, Wish
from ...host.rotor.stock import Stock
from ...host.rotor.weights import weight_layouts
from ...host.types import Shape
from ...progress import working_on
from ...words import tr
from .case import Case, label_of, plane_name
from .request import BOLT_HOLES, Request, fixed_angles
from .request import Shape as Form

_NEGLIGIBLE = 2e-7  # of the largest correction
_MOST_TRIES = 40  # on the real solids
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Fit:
    """Of one plane. The solids are its weights, or the tools that cut its holes."""

    pieces: Sequence[Sized] = ()
    solids: Sequence[Shape] = ()
    warnings: Sequence[str] = ()


def fitted(stock: Stock, case: Case, request: Request) -> list[Fit]:
    if request.remove and request.weight_mass:
        raise BalancerError(
            tr("Holes cannot be given a mass. Give their radius, depth or diameter.")
        )
    if (
        request.shape is Form.DISC
        and (request.radius or request.weight_mass or request.positions)
        and not request.remove
    ):
        raise BalancerError(
            tr(
                "A tangent disc has no radius, mass or position to choose. Choose another shape "
                "(--shape)."
            )
        )
    if case.is_balanced or not any(case.needs()):
        return [Fit()] * len(case.planes)
    return _Search(stock, case, request).fits()


def weight_density(request: Request) -> float:
    return request.weight_density or DENSITIES["steel"]


class _Misfit(Exception):
    def __init__(self, plane: int, cause: str) -> None:
        self.plane, self.cause = plane, cause


class _Search:
    def __init__(self, stock: Stock, case: Case, request: Request) -> None:
        self._stock, self._case, self._request = stock, case, request
        self._needs = np.array(case.needs())
        self._scale = float(np.abs(self._needs).max())
        self._layouts: dict[int, Layout] = {}  # of the planes that need anything
        self._rest: dict[int, Iterator[Layout]] = {}
        self._causes: dict[int, list[str]] = {}

    def fits(self) -> list[Fit]:
        tries = 0
        for _ in range(50 * _MOST_TRIES):
            try:
                self._settle()
                tries += 1
                return self._confirmed()
            except _Misfit as misfit:
                self._causes[misfit.plane].append(misfit.cause)
                if tries > _MOST_TRIES:
                    raise self._refusal(misfit.plane) from None
                self._advance(misfit.plane)
        raise self._refusal(next(iter(self._layouts)))

    def _settle(self) -> None:
        """By formula. A correction off its plane changes what the other must do."""
        for _ in range(len(self._needs) + 1):
            idle = [n for n in range(len(self._needs)) if n not in self._layouts]
            if (
                not (due := [n for n in idle if abs(self._needs[n]) > _NEGLIGIBLE * self._scale])
                and self._layouts
            ):
                self._solve(lambda layout, pieces: sum((p.effect for p in pieces), Unbalance()))
                due = [n for n in idle if abs(self._needs[n]) > _NEGLIGIBLE * self._scale]
                if not due:
                    break
            for plane in due:
                self._rest[plane], self._causes[plane] = self._candidates(plane), []
                self._advance(plane)
        for plane, layout in self._layouts.items():
            self._trying(plane, layout.screen, self._pieces(plane, self._needs[plane]))

    def _confirmed(self) -> list[Fit]:
        self._solve(lambda layout, pieces: layout.effect(pieces))
        fits = [Fit()] * len(self._needs)
        for plane, layout in self._layouts.items():
            working_on(tr("Checking '{}'", label_of(plane, self._request.remove)))
            pieces = self._pieces(plane, self._needs[plane])
            self._trying(plane, layout.screen, pieces)
            others = [solid for fit in fits for solid in fit.solids]
            warnings = self._trying(plane, layout.confirm, pieces, others)
            fits[plane] = Fit(pieces, list(map(layout.solid, pieces)), warnings)
        return fits

    def _solve(self, effect_of: Callable[[Layout, list[Sized]], Unbalance]) -> None:
        case, count = self._case, len(self._needs)
        wanted = np.array(case.needs())

        @lru_cache(maxsize=8)
        def effect(plane: int, need: complex) -> Unbalance:
            if plane not in self._layouts:
                return Unbalance.at(need, case.planes[plane])
            working_on(tr("Sizing '{}'", label_of(plane, self._request.remove)))
            return self._trying(plane, effect_of, self._layouts[plane], self._pieces(plane, need))

        def miss(unknowns: Reals) -> Reals:
            effects = [
                effect(n, need)
                for n, need in enumerate((self._scale * unknowns.view(complex)).tolist())
            ]
            # Trial runs speak of their own planes, as a rotor that bends does not pass loads on.
            reached = (
                [each.static for each in effects]
                if case.runs
                else sum(effects, Unbalance()).shares(case.planes)
            )
            return np.asarray(((np.array(reached) - wanted) / self._scale).view(float))

        found = root(miss, (self._needs / self._scale).view(float).copy(), good=5e-7)
        if found is None:
            raise _Misfit(
                max(self._layouts, key=lambda n: -len(self._causes[n])),
                tr("no size gives the balance"),
            )
        self._needs = self._scale * found.view(complex)[:count]

    def _pieces(self, plane: int, need: complex) -> list[Sized]:
        is_due = abs(need) > _NEGLIGIBLE * self._scale / 10
        return self._trying(plane, self._layouts[plane].sized, complex(need)) if is_due else []

    def _trying(self, plane: int, step: Callable[..., _Found], *arguments: object) -> _Found:
        try:
            return step(*arguments)
        except NoFitError as error:
            raise _Misfit(plane, str(error)) from None

    def _advance(self, plane: int) -> None:
        need = complex(self._needs[plane]) or self._scale * _NEGLIGIBLE
        for count, layout in enumerate(self._rest[plane]):
            if not count % 50:
                working_on(tr("Finding a place for '{}'", label_of(plane, self._request.remove)))
            try:
                layout.screen(layout.sized(need))
            except NoFitError as error:
                self._causes[plane].append(str(error))
            else:
                self._layouts[plane] = layout
                return
        raise self._refusal(plane)

    def _candidates(self, plane: int) -> Iterator[Layout]:
        request, stock, count = self._request, self._stock, len(self._needs)
        position, need = self._case.planes[plane] / MM, complex(self._needs[plane])
        radius = request.each(request.radius, count)[plane]
        if (
            self._case.runs
            and self._case.radii[plane]
            and not (radius or request.weight_mass or request.shape is Form.DISC or request.remove)
        ):
            radius = self._case.radii[plane] / MM
        bolt, angles = 0.0, list[float]()
        if request.positions == BOLT_HOLES:
            if request.remove or (ring := stock.bolt_circle(position)) is None:
                raise BalancerError(
                    tr(
                        "No ring of bolt holes can take weights here. Give a count or angles "
                        "(--positions)."
                    )
                )
            radius, bolt, angles = ring
        elif request.positions:
            angles = list(map(math.radians, fixed_angles(request.positions)))
        wish = Wish(
            position,
            radius,
            0.0 if bolt else request.each(request.weight_mass, count)[plane],
            angles,
            bolt,
        )
        if request.remove:
            drill = Drill(request.hole_diameter, request.hole_depth, request.drill_point)
            return hole_layouts(
                stock,
                wish,
                need,
                request.holes.value,
                drill,
                0.47 * float(np.ptp(self._case.planes)) / MM or math.inf,
            )
        return iter(
            weight_layouts(
                stock, wish, need, request.shape.value, weight_density(request), request.thickness
            )
        )

    def _refusal(self, plane: int) -> SizeError:
        causes, where = self._causes[plane], self._case.planes[plane] / MM
        need = abs(self._needs[plane]) / MM
        if self._request.remove:
            cause = "; or ".join(
                sorted(list(dict.fromkeys(causes))[:3], key=lambda text: "no material" in text)
            ) or tr("they would find no material")
            text = tr(
                "Holes in plane {} at {:.6g} mm cannot remove {:.4g} kg mm, even {} of them: {}. "
                "Choose another plane, radius, depth or diameter, or add weights.",
                plane_name(plane),
                where,
                need,
                2 if self._request.positions else MOST_HOLES,
                cause,
            )
        else:
            cause = causes[0] if causes else tr("there is no shaft or face for it")
            text = tr(
                "No weight of {:.4g} kg mm fits near plane {} at {:.6g} mm: {}. Choose another "
                "plane, radius, thickness or shape, or a denser material.",
                need,
                plane_name(plane),
                where,
                cause,
            )
        line = map(written, (self._stock.axis.plane.normal, self._stock.axis.origin))
        return SizeError(" ".join([text, tr("The axis runs along {} through {}.", *line)]))
