"""The evaluation as tables, each with a note that says how to read it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ...common.messages import tr
from ...common.metrics import Metric
from ...common.units import Kind, Units
from ...core.dynamics.tolerance import SAMPLES
from ...host.geometry.plane import MM
from ...results.linkage.evaluation_results import (
    AdviceResult,
    CoefficientsResult,
    OptimumResult,
    OrderParts,
    OrderResult,
    SpreadResult,
)
from ...results.linkage.result import Result
from ..table import Table


def evaluation_tables(result: Result, everything: bool = True) -> Iterator[Table]:
    """Unless `everything`, only those that bear on what was asked for."""
    found, units = result.evaluation, result.units
    if found.optimum:
        yield _optimum(found.optimum)
    if found.coefficients and (everything or "coefficients" in result._topics):
        yield _coefficients(found.coefficients, units)
    if found.advice:
        yield _advice(found.advice, units)
    is_paired = any(weight.role == "paired weight" for weight in result.counterweights)
    if found.harmonics and (everything or is_paired or "harmonics" in result._topics):
        yield _harmonics(found.harmonics, units)
        yield from _couples(found.orders or {}, units)
        yield from _pairs(found.harmonics, units)
    if found.torque and (everything or found.flywheel):
        yield from _drive(result)
    if found.tolerances:
        yield from _tolerances(found.tolerances, units)


def _optimum(optimum: OptimumResult) -> Table:
    def name(text: str) -> str:
        return Metric.named(text).title

    terms = (
        f"{share:g} * " * (len(optimum.minimised) > 1) + name(f)
        for f, share in optimum.minimised.items()
    )
    bound = "" if optimum.bound is None else tr("bound {:.4f}", optimum.bound)
    rows = [[tr("Least {}", " + ".join(terms)), f"{optimum.reached:.4f}", bound]]
    for each in optimum.limits:
        verdict = tr("limit {:.4g}", each.limit) if each.is_met else tr("OVER {:.4g}", each.limit)
        rows.append([name(each.figure), f"{each.reached:.4f}", verdict])
    note = tr(
        "These are ratios to the linkage without weights, measured on the solids. No plain discs "
        "of this material and thickness, at these axial positions, can go below the bound. Hubs, "
        "arms and the room that they need account for the difference."
    )
    return Table(tr("Optimum"), ["", tr("Reached"), ""], rows, note=note)


def _coefficients(given: CoefficientsResult, units: Units) -> Table:
    names = tr("K1, crank"), tr("K2, coupler"), tr("K3, rocker"), tr("K4, coupler off its line")
    sizes = given.k1_kg_m2, given.k2_kg_m2, given.k3_kg_m2, given.k4_kg_m2
    rows = [
        [units.heading(n, Kind.INERTIA), units.number(k, Kind.INERTIA)]
        for n, k in zip(names, sizes, strict=True)
    ]
    for name in ("xi32", "eta32", "xi23", "eta23", *(("xi34", "xi24") if given.k4_kg_m2 else ())):
        ratio = getattr(given, name)
        rows.append([name, tr("none") if ratio is None else f"{ratio:.4f}"])
    note = tr(
        "eta32 is the present ratio K3 / K2, and xi32 is the ratio that would give the least "
        "moment for this K2. eta23 and xi23 are the same for K2 / K3. If the coupler's centre of "
        "mass is off the line of its pins, the best K3 is xi32 K2 + xi34 K4. Geared discs are not "
        "counted."
    )
    return Table(tr("Berkof's coefficients"), ["", tr("After")], rows, note=note)


def _advice(advice: AdviceResult, units: Units) -> Table:
    grounds = {
        tr("As drawn"): advice.given,
        tr("Berkof's matching"): advice.matched,
        tr("Direct search"): advice.best,
    }
    rows = [
        [
            name,
            units.number(g.length_mm * MM, Kind.LENGTH),
            units.number(g.moment_rms_nm, Kind.MOMENT),
            f"{round(100 * g.gain, 1) + 0.0:.1f}%",
            f"{g.transmission_deg:.1f}",
        ]
        if g
        else [name, tr("none"), "", "", ""]
        for name, g in grounds.items()
    ]
    header = [
        "",
        units.heading(tr("Ground"), Kind.LENGTH),
        units.heading(tr("RMS moment"), Kind.MOMENT),
        tr("Gain"),
        tr("Least transmission angle [°]"),
    ]
    notes = [
        tr(
            "These are for the same links and weights at a steady speed. Another ground length "
            "changes the rocker's swing, so your model is left as it is."
        )
    ]
    if advice.is_at_limit:
        notes.append(tr("The best lies where the crank can only just turn."))
    if advice.best.transmission_deg < 40:
        notes.append(tr("A transmission angle below about 40° loads the pins heavily."))
    return Table(tr("Distance between the ground pivots"), header, rows, note=" ".join(notes))


def _harmonics(orders: list[OrderResult], units: Units) -> Table:
    force, moment = Kind.FORCE, Kind.MOMENT
    header = [
        tr("Order"),
        units.heading(tr("Force before"), force),
        tr("After"),
        units.heading(tr("Moment before"), moment),
        tr("After"),
    ]
    rows = [
        [
            str(o.order),
            *(units.number(f, force) for f in (o.force_before_n, o.force_after_n)),
            *(units.number(m, moment) for m in (o.moment_before_nm, o.moment_after_nm)),
        ]
        for o in orders
    ]
    return Table(
        tr("Harmonics"),
        header,
        rows,
        note=tr("These are the amplitudes at each multiple of the driver's speed."),
    )


def _couples(orders: Mapping[str, list[OrderParts]], units: Units) -> Iterator[Table]:
    rows = [
        [str(both[0].order), *(units.number(size, Kind.MOMENT) for size in sizes)]
        for both in zip(*orders.values(), strict=True)
        if any(sizes := [s for o in both for s in (o.couple_forward_nm, o.couple_backward_nm)])
    ]
    header = [
        tr("Order"),
        tr("Forward, before"),
        tr("Backward, before"),
        tr("Forward, after"),
        tr("Backward, after"),
    ]
    note = tr("Each order is one vector that turns with the driver, and one that turns against it.")
    if rows:
        yield Table(
            units.heading(tr("Orders of the rocking couple"), Kind.MOMENT), header, rows, note=note
        )


def _pairs(orders: list[OrderResult], units: Units) -> Iterator[Table]:
    def cells(moment: float, angle: float) -> list[str]:
        return [units.number(moment, Kind.MASS_RADIUS), f"{angle:.2f}" if moment else ""]

    rows = [
        [
            str(o.order),
            *cells(o.forward_kg_m, o.forward_deg),
            *cells(o.backward_kg_m, o.backward_deg),
        ]
        for o in orders
        if o.forward_kg_m or o.backward_kg_m
    ]
    header = [tr("Order")]
    for name in (tr("With the driver"), tr("Against it")):
        header += [units.heading(name, Kind.MASS_RADIUS), tr("At [°]")]
    note = tr(
        "Both weights turn at the order times the driver's speed. Their angles are those in the "
        "pose as it is drawn, measured from the driver's zero."
    )
    if rows:
        yield Table(
            tr("Lanchester balancers that would cancel each order"), header, rows, note=note
        )


def _drive(result: Result) -> Iterator[Table]:
    units, wheel, torques = result.units, result.evaluation.flywheel, result.evaluation.torque or {}
    both, whens = list(torques.values()), [tr("Before"), tr("After")]
    rows = [
        [
            units.heading(tr("Mean torque"), Kind.MOMENT),
            *(units.number(t.mean_nm, Kind.MOMENT) for t in both),
        ]
    ]
    if all(each.fluctuation is not None for each in both):
        energies = (units.number(each.energy_range_j or 0, Kind.ENERGY) for each in both)
        rows.append([units.heading(tr("Fluctuation of energy"), Kind.ENERGY), *energies])
        shares = (each.fluctuation or 0 for each in both)
        rows.append(
            [
                tr("Fluctuation of speed"),
                *(f"{100 * s:.3g}%" if s < 1.999 else tr("stalls") for s in shares),
            ]
        )
    note = tr(
        "The speed fluctuates this much under a motor with a constant torque and no inertia of "
        "its own."
    )
    if wheel:
        name = units.heading(
            tr("Flywheel for a fluctuation of {:g}%", 100 * wheel.fluctuation), Kind.INERTIA
        )
        rows.append([name, "", units.number(wheel.inertia_kg_m2, Kind.INERTIA)])
        plain = units.text(wheel.plain_inertia_kg_m2, Kind.INERTIA)
        note += " " + tr(
            "The flywheel is sized with the linkage's own inertia. The textbook's rule, without "
            "it, gives {}.",
            plain,
        )
    yield Table(tr("Drive"), ["", *whens], rows, note=note)
    pulses = [
        [
            when,
            f"{pulse.from_deg:.1f}",
            f"{pulse.to_deg:.1f}",
            units.number(pulse.energy_j, Kind.ENERGY),
        ]
        for when, each in zip(whens, both, strict=True)
        for pulse in each.pulses
    ]
    if pulses:
        header = ["", tr("From [°]"), tr("To [°]"), units.heading(tr("Energy"), Kind.ENERGY)]
        yield Table(
            tr("Energy of each swing of the torque"),
            header,
            pulses,
            note=tr(
                "A positive energy is taken from the motor beyond its mean, and a negative one is "
                "given back."
            ),
        )


def _tolerances(spreads: dict[str, SpreadResult], units: Units) -> Iterator[Table]:
    loads = {
        "force": (tr("Shaking force"), Kind.FORCE),
        "moment": (tr("Shaking moment"), Kind.MOMENT),
        "torque": (tr("Input torque"), Kind.MOMENT),
    }
    kinds = {"density": tr("density"), "dimensions": tr("dimensions"), "angle": tr("angle")}
    rows = [
        [
            units.heading(*loads[name]),
            *(
                units.number(round(size, 9), loads[name][1])
                for size in (s.nominal, s.likely, s.worst)
            ),
            kinds[next(iter(s.by_kind))],
        ]
        for name, s in spreads.items()
        if s.by_kind
    ]
    note = tr(
        "These are peaks, to first order in the errors. Each part's errors are independent and "
        "uniformly distributed, and the 95% value comes from {} seeded random machines. The "
        "position of a pin counts only where the driver turns fully and passes no change point.",
        SAMPLES,
    )
    yield Table(
        tr("Tolerance analysis"),
        ["", tr("Nominal"), "95%", tr("Worst"), tr("Matters most")],
        rows,
        note=note,
    )
    largest = [
        [name, units.number(size, Kind.FORCE)] for name, size in spreads["force"].largest.items()
    ]
    yield Table(
        tr("Tolerances that add the most force"),
        ["", units.heading(tr("Peak"), Kind.FORCE)],
        largest,
    )
