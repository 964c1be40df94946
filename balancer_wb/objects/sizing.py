"""Size the weights of a linkage. Nothing here changes a document, so it serves previews too."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..core.balance import force_balance
from ..core.loads import Layer, rms
from ..core.mass import MassProperties
from ..core.profile import Need
from ..core.sliders import throw_of
from ..host.parts import Part
from ..host.plane import MM
from ..host.weights.design import Design, Side
from ..host.weights.seating import USUAL_CLEARANCE, Search, Seat
from ..host.weights.site import Site
from ..words import tr
from .analysis import Analysis
from .weight import Outcome, Weight, bodies_of, outcome_of

Designs = Mapping[str, Sequence[Design]]  # by link: one weight, or one for each face


def size_weights(
    analysis: Analysis, designs: Designs, *, may_split: bool, advise: bool = True
) -> list[Weight]:
    """Each with its open choices made. A link that needs no weight gets an empty one."""
    sizer = _Sizer(analysis, designs, may_split)
    weights = sizer.size_all(advise=False)
    stuck = next((weight.link for weight in weights if not weight.outcome.is_clear), None)
    if stuck is None:
        return weights
    earlier = [
        w for w in weights if analysis.weighted.index(w.link) < analysis.weighted.index(stuck)
    ]
    # An earlier weight may have taken its only place. Then that place is kept free.
    if earlier and (reserved := sizer.clear(stuck, earlier, {})):
        again = sizer.size_all(advise=False, reserved=reserved)
        if all(weight.outcome.is_clear for weight in again):
            return again
    return sizer.size_all(advise=True) if advise else weights


def halves(design: Design) -> list[Design]:
    top = replace(design, side=Side.TOP, mass=design.mass / 2)
    return [top, replace(top, side=Side.BOTTOM, label=tr("{} 2", design.label), name="")]


class _Sizer:
    def __init__(self, analysis: Analysis, designs: Designs, may_split: bool) -> None:
        self._analysis, self._designs, self._may_split = analysis, designs, may_split
        self._clearance = analysis.settings.clearance or USUAL_CLEARANCE
        for design in (design for own in designs.values() for design in own):
            design.check()

    def size_all(self, advise: bool, reserved: Sequence[Weight] = ()) -> list[Weight]:
        weights: list[Weight] = []
        for link in (link for link in self._analysis.weighted if link in self._designs):
            later = [
                w for w in reserved if w.link != link and all(w.link != o.link for o in weights)
            ]
            solids = {w.part: w.link for w in (*weights, *later) if w.part.solids}
            weights += self.clear(link, weights, solids) or self._unclear(
                link, weights, solids, advise
            )
        return weights

    def clear(
        self, link: str, previous: Sequence[Weight], solids: Mapping[Part, str]
    ) -> list[Weight]:
        """On the link, else split over its faces, else away from it. Empty if none is clear."""
        designs = self._designs[link]
        tries = [(designs, False), (designs, True)]
        if self._may_split and [design.side for design in designs] == [Side.AUTOMATIC]:
            tries.insert(1, (halves(designs[0]), False))
        for tried, far in tries:
            weights: list[Weight] = []
            for count, design in enumerate(tried):
                design = replace(
                    design,
                    thickness=design.thickness or (weights[0].design.thickness if weights else 0),
                )
                search = self._search(link, previous, weights, solids, len(tried) - count)
                design = search.completed(design)
                seat = search.need.first and (search.any_clear_seat if far else search.clear_seat)(
                    design
                )
                if seat is None:
                    break
                weights.append(self._weight(design, search, seat or None, []))
            else:
                return weights
        return []

    def _unclear(
        self, link: str, previous: Sequence[Weight], solids: Mapping[Part, str], advise: bool
    ) -> list[Weight]:
        weights: list[Weight] = []
        for count, design in enumerate(self._designs[link]):
            search = self._search(link, previous, weights, solids, len(self._designs[link]) - count)
            design = search.completed(design)
            seat = search.any_clear_seat(design) if count else None
            seat = seat or search.least_bad_seat(design)
            design = replace(design, thickness=round(seat.plate.thickness, 9))
            remedies = search.remedies(design) if advise and seat.hits else []
            weights.append(self._weight(design, search, seat, remedies))
        return weights

    def _search(
        self,
        link: str,
        previous: Sequence[Weight],
        own: Sequence[Weight],
        solids: Mapping[Part, str],
        sharers: int,
    ) -> Search:
        """For the next of the `sharers` that are left to size on a link."""
        analysis, model = self._analysis, self._analysis.model
        added = bodies_of([*previous, *own])
        moments = self._moments(link, added)
        # Unless another weight makes up for it, its own mass changes what it must balance.
        mass = sum(each.body.mass for each in model.linkage.links)
        heavier = added | {link: added.get(link, MassProperties()) + MassProperties(mass)}
        per_mass = (self._moments(link, heavier)[link] - moments[link]) / mass
        need = Need(moments[link] / sharers, per_mass if abs(per_mass) > 1e-9 else 0j)
        layers = [
            model.layer(w.part, w.link, w.design.density)
            for w in (*previous, *own)
            if w.part.solids
        ]
        for other, moment in moments.items():
            part = model.main_part(other)
            height = model.plane.height(part.bulk.centre) if part else analysis.height
            layers.append(Layer(other, 0.0, moment - need.first * (other == link), height * MM))

        def couple(own_mass: float, height: float) -> float:
            layer = Layer(link, own_mass, need.of(own_mass), height * MM)
            return rms(analysis.rocking_couple([*layers, layer]))

        solids = dict(solids) | {w.part: link for w in own if w.part.solids}
        site = Site(model, analysis.course, link, solids, self._clearance)
        return Search(site, need, couple, analysis.settings.clearance is not None)

    def _moments(self, link: str, added: Mapping[str, MassProperties]) -> dict[str, complex]:
        """What this link, and those that are sized after it, still lack."""
        analysis, factor = self._analysis, self._analysis.settings.factor
        if isinstance(factor, float) and (throw := throw_of(analysis.model.linkage, added)):
            return {link: throw.moment_for(factor)}
        return force_balance(
            analysis.matrix, analysis.weighted[analysis.weighted.index(link) :], added
        )

    def _weight(
        self, design: Design, search: Search, seat: Seat | None, remedies: list[str]
    ) -> Weight:
        model, site = self._analysis.model, search.site
        thickness = (
            round(seat.plate.thickness, 9) if seat else design.thickness or site.link_thickness
        )
        design = replace(design, thickness=thickness, kept=None)
        outcome = outcome_of(design, search, seat, remedies) if seat else Outcome()
        main = model.main_part(site.link)
        anchor = (main or model.parts[0]).anchor
        part = Part(design.label, anchor, anchor, [seat.solid] if seat else [], main and main.nudge)
        return Weight.measured(design, outcome, site.link, part, model)
