"""Size counterweights link by link, each in the room that the earlier ones leave."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...core.arrays import Reals
from ...core.balancing.force import force_balance
from ...core.balancing.slider_crank import crank_moments
from ...core.dynamics.loads import rms
from ...core.geometry.profile import RequiredMoment
from ...core.mass import MassProperties
from ...host.geometry.plane import MM
from ...host.weights.design import Design
from ...host.weights.mounting import Mounting, MountingSearch
from ...options.weight import Side
from .analysis import Analysis
from .designs import Designs, halves
from .weight import Weight, bodies_of, made


@dataclass(frozen=True, eq=False)
class Sizer:
    """`targets` are first moments to add, in place of those that leave the least force."""

    analysis: Analysis
    designs: Designs
    targets: Mapping[str, complex] | None = None

    def size(self, base: Sequence[Weight] = ()) -> list[Weight]:
        """`base` and the weights. A link that needs no weight gets an empty one."""
        weights = self._size_all(base)
        stuck = next((w.link for w in weights[len(base) :] if not w.outcome.is_clear), None)
        if stuck is None:
            return weights
        earlier = weights[: [w.link for w in weights].index(stuck, len(base))]
        # An earlier weight may have taken its only place. Then that place is kept free.
        if earlier[len(base) :] and (reserved := self.clear(stuck, earlier, obstacles=base)):
            again = self._size_all(base, reserved)
            if all(weight.outcome.is_clear for weight in again[len(base) :]):
                return again
        return weights

    def clear(
        self,
        link: str,
        previous: Sequence[Weight],
        obstacles: Sequence[Weight] | None = None,
        thickness: float = 0.0,
    ) -> list[Weight]:
        """On the link, else split over its faces, else away from it. Empty if none is clear."""
        designs = self._designs(link, thickness)
        tries = [(designs, False), (designs, True)]
        if self.designs.amend and [design.side for design in designs] == [Side.AUTOMATIC]:
            pair = halves(designs[0])  # on both faces, or in both webs of a crankshaft
            tries[1:1] = [(pair, False), ([replace(half, side=Side.LEVEL) for half in pair], False)]
        for tried, far in tries:
            weights: list[Weight] = []
            for count, design in enumerate(tried):
                if weights and not design.thickness:
                    design = replace(design, thickness=weights[0].design.thickness)
                around = [*(previous if obstacles is None else obstacles), *weights]
                search = self.search(link, [*previous, *weights], around, len(tried) - count)
                search = self._tempered(search, design, [*previous, *weights], len(tried) - count)
                design = search.completed(design)
                find = search.any_clear_mounting if far else search.clear_mounting
                mounting = find(design) if search.need.first else None
                if search.need.first and mounting is None:
                    break
                weights.append(made(design, search, mounting, self.analysis.model))
            else:
                return weights
        return []

    def unclear(
        self, link: str, previous: Sequence[Weight], thickness: float = 0.0
    ) -> list[Weight]:
        weights, designs = list[Weight](), self._designs(link, thickness)
        for count, design in enumerate(designs):
            placed = [*previous, *weights]
            search = self.search(link, placed, placed, len(designs) - count)
            search = self._tempered(search, design, placed, len(designs) - count)
            design = search.completed(design)
            mounting = (
                search.any_clear_mounting(design) if count else None
            ) or search.least_bad_mounting(design)
            weight = made(design, search, mounting, self.analysis.model)
            advised = partial(self._advised, design, search, mounting) if mounting.hits else None
            weights.append(replace(weight, advised=advised))
        return weights

    def search(
        self, link: str, previous: Sequence[Weight], obstacles: Sequence[Weight], sharers: int = 1
    ) -> MountingSearch:
        """For the next of the `sharers` that are left to size on a link."""
        analysis, model = self.analysis, self.analysis.model
        added = bodies_of(previous)
        moments = self._moments(link, added)
        # Unless another weight makes up for it, its own mass changes what it must balance.
        mass = sum(each.body.mass for each in model.machine.links)
        heavier = added | {link: added.get(link, MassProperties()) + MassProperties(mass)}
        per_mass = (self._moments(link, heavier)[link] - moments[link]) / mass
        need = RequiredMoment(moments[link] / sharers, per_mass if abs(per_mass) > 1e-9 else 0j)
        matrix, index = analysis.matrix, model.machine.index
        parameters = matrix.mass_parameters(added)
        for other, moment in moments.items():
            part = model.main_part(other)
            z = model.plane.axial_position(part.bulk.centre) if part else analysis.axial_reference
            parameters[index(other)] += _lumped(0.0, moment - need.first * (other == link), z)
        rest = np.tensordot(parameters, matrix.rocking_couple)

        def couple(own_mass: float, axial_position: float) -> float:
            own = _lumped(own_mass, need.of(own_mass), axial_position)
            return rms(rest + own @ matrix.rocking_couple[index(link)])

        return replace(analysis.search(link, obstacles), need=need, couple=couple)

    def _advised(self, design: Design, search: MountingSearch, mounting: Mounting) -> Weight:
        remedies = search.remedies(design, mounting.plate.thickness)
        return made(design, search, mounting, self.analysis.model, remedies)

    def _tempered(
        self, search: MountingSearch, design: Design, previous: Sequence[Weight], sharers: int
    ) -> MountingSearch:
        """Where nothing cancels the force of its own mass, a smaller weight may leave less."""
        matrix, link, need = self.analysis.matrix, search.site.link, search.need
        if not (need.per_size and need.first):
            return search
        rows = [matrix.motion.machine.index(name) for name in self.analysis.weighted]
        own, *later = rows[self.analysis.weighted.index(link) :]
        curves = np.array(
            [matrix.loads(bodies_of(previous)).shaking_force, *matrix.shaking_force[own, :2]]
        ).T
        others = matrix.shaking_force[later, 1].T
        curves = (
            curves - others @ np.linalg.lstsq(others, curves, rcond=None)[0] if later else curves
        )
        if all(
            rms(curves @ mix) < 1e-6 * rms(curves[:, n])
            for n, mix in enumerate(([1, 0, sharers * need.first], [0, 1, need.per_size]))
        ):
            return search
        sheet = math.pi * design.density * (design.thickness or search.site.link_thickness) * MM
        sizes = abs(need.first) * np.linspace(0, 1.5, 601)
        masses = design.weight_mass or sheet * (sizes / sheet) ** (2 / 3)  # of a tangent disc
        moments = sizes * np.exp(1j * np.angle(need.first + need.per_size * masses))
        mixes = np.array([1 + 0 * sizes, sharers * masses * (sizes > 0), sharers * moments])
        return replace(
            search,
            need=RequiredMoment(complex(moments[np.linalg.norm(curves @ mixes, axis=0).argmin()])),
        )

    def _designs(self, link: str, thickness: float) -> list[Design]:
        designs = [
            replace(d, thickness=thickness or d.thickness) for d in self.designs.weights(link)
        ]
        for design in designs:
            design.check()
        return designs

    def _size_all(self, base: Sequence[Weight], reserved: Sequence[Weight] = ()) -> list[Weight]:
        weights = list(base)
        for link in self.analysis.weighted:
            reserved = [weight for weight in reserved if weight.link != link]
            found = self.clear(link, weights, [*weights, *reserved])
            weights += found or self.unclear(link, weights)
        return weights

    def _moments(self, link: str, added: Mapping[str, MassProperties]) -> dict[str, complex]:
        """What this link, and those that are sized after it, still lack."""
        analysis, factor = self.analysis, self.analysis.settings.balance_factor
        links = analysis.weighted[analysis.weighted.index(link) :]
        if self.targets is not None:
            return {n: self.targets[n] - added.get(n, MassProperties()).first_moment for n in links}
        if isinstance(factor, float) and (crank := crank_moments(analysis.model.machine, added)):
            return {link: crank.moment_for(factor)}
        return force_balance(analysis.matrix, links, added)


def _lumped(mass: float, first_moment: complex, axial_position: float) -> Reals:
    """The mass parameters of a thin plate at this position (mm), without its inertia."""
    planar = np.array([mass, first_moment.real, first_moment.imag])
    return np.concatenate([planar, [0.0], planar * axial_position * MM])
