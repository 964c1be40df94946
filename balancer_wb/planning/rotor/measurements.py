"""Tables of what was measured: bearing forces, and runs with trial weights."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ...core.arrays import Vectors
from ...core.errors import BalancerError
from ...core.rotor.influence import Runs
from ...core.rotor.unbalance import Unbalance
from ...core.units import Kind
from ...tabular.sheet import Row, Sheet
from ...words import tr
from .case import Case, Mass, Source, plane_name
from .masses import ANGLE, LENGTH, MASS, MASS_RADIUS, size_in
from .request import Forces, Phases, Request, TrialWeights

FORCE_COLUMNS = ("force", "on-rotor", "on-bearings")
_LEAST_CHANGE = 0.25  # of some reading, that a trial weight should make
_LEAST_INDEPENDENCE = 0.2


def case_of_forces(sheet: Sheet, request: Request) -> Case:
    force, angle = sheet.required(*FORCE_COLUMNS), sheet.required("phase", "angle")
    position, meaning = sheet.column("position"), sheet.headings[force].meaning
    direction = request.forces if meaning == "force" else Forces(meaning)
    if direction is Forces.UNKNOWN or request.forces not in (direction, Forces.UNKNOWN):
        raise BalancerError(
            tr(
                "Are the forces in '{}' those of the rotor on the bearings, or of the bearings "
                "on the rotor? That turns each correction by 180°. Say on-bearings or on-rotor, "
                "in agreement with the header (--forces).",
                sheet.title,
            )
        )
    if not request.rpm:
        raise BalancerError(
            tr(
                "The forces in '{}' need the speed at which they were measured. Give it (--rpm).",
                sheet.title,
            )
        )
    if len(sheet.rows) > 1:
        position = sheet.required("position")
    case = Case(sheet.title, Source.FORCES, has_positions=position is not None)
    scale = (1 if direction is Forces.ON_BEARINGS else -1) / (request.rpm * math.pi / 30) ** 2
    for row in sheet.rows:
        size = size_in(sheet, row, force, {Kind.FORCE: 1.0})
        at = 0.0 if position is None else sheet.quantity(row, position, LENGTH)
        amount = scale * _reading(size, sheet.quantity(row, angle, ANGLE), request)
        case.masses.append(Mass(sheet.name(row), Unbalance.at(amount, at), at))
    whose = tr("the rotor on its bearings") if scale > 0 else tr("the bearings on the rotor")
    case.assumptions += [
        tr("The forces are those of {}, which are rigid.", whose),
        _on_phases(request),
    ]
    return case


def case_of_runs(sheet: Sheet, request: Request) -> Case:
    first, *trials = sheet.rows
    size, angle = sheet.required("mass", "unbalance"), sheet.required("angle")
    if sheet.cell(first, size).strip("-") and sheet.number(first, size)[0]:
        raise sheet.fault(
            first, size, tr("the first run must be without a trial weight. Add that run")
        )
    named, radius, position = (
        sheet.column("plane"),
        sheet.column("radius"),
        sheet.column("position"),
    )
    keys = [sheet.cell(row, named).casefold() or f" {row[0]}" for row in trials]
    planes = dict(zip(keys, trials, strict=True))
    planes = dict(
        sorted(planes.items(), key=lambda item: (len(item[0]), item[0]))
        if named is not None
        else planes
    )
    readings, unit = _readings(sheet, request)
    if not 0 < len(planes) <= readings.shape[1]:
        raise BalancerError(
            tr(
                "'{}' has trial weights in {} planes, and {} readings in each run. Give at least "
                "one trial run, and no more planes than readings.",
                sheet.title,
                len(planes),
                readings.shape[1],
            )
        )
    if len(trials) > 1 and request.trial_weights is TrialWeights.UNKNOWN:
        raise BalancerError(
            tr(
                "Was each trial weight in '{}' removed before the next run? Say removed or "
                "left-on (--trial-weights).",
                sheet.title,
            )
        )
    case = Case(sheet.title, Source.RUNS, reading_unit=unit)
    is_product = sheet.headings[size].meaning == "unbalance"
    given = [each / 1000 for each in request.each(request.radius, len(planes))]
    case.in_masses = not (is_product or radius is not None or request.radius)
    weights, radii = np.zeros((len(sheet.rows), len(planes)), complex), list(given)
    for count, (key, row) in enumerate(zip(keys, trials, strict=True), 1):
        plane = list(planes).index(key)
        radii[plane] = given[plane] if radius is None else size_in(sheet, row, radius, LENGTH)
        amount = size_in(sheet, row, size, MASS_RADIUS if is_product else MASS)
        if not (amount := amount * (1.0 if is_product or case.in_masses else radii[plane])):
            raise sheet.fault(
                row, size, tr("a trial weight needs a mass and a radius above zero. Give them")
            )
        weights[count, plane] = cmath.rect(amount, sheet.quantity(row, angle, ANGLE))
    is_left_on = request.trial_weights is TrialWeights.LEFT_ON
    case.runs, case.radii = Runs(weights.cumsum(axis=0) if is_left_on else weights, readings), radii
    case.has_positions = position is not None or bool(request.planes)
    case.planes = [each / 1000 for each in request.planes] or [
        float(n) if position is None else sheet.quantity(row, position, LENGTH)
        for n, row in enumerate(planes.values())
    ]
    if len(case.planes) != len(planes):
        raise BalancerError(
            tr(
                "'{}' has trial weights in {} planes. Give as many positions (--planes).",
                sheet.title,
                len(planes),
            )
        )
    _judge(case, case.runs, trials, is_left_on)
    case.masses = [
        Mass(plane_name(n), Unbalance.at(-need, at), at)
        for n, (need, at) in enumerate(zip(case.needs(), case.planes, strict=True))
    ]
    handling = tr("left on for the later runs") if is_left_on else tr("removed after its run")
    case.assumptions += [
        tr("Each trial weight was {}. The corrections replace all trial weights.", handling),
        _on_phases(request),
        tr(
            "The planes are {}.",
            ", ".join(
                tr("{} (row {})", plane_name(n), row[0]) for n, row in enumerate(planes.values())
            ),
        ),
    ]
    if radius is None and not is_product:
        case.assumptions.append(
            tr("Each correction lies at the radius of its plane's trial weight.")
        )
    return case


def _readings(sheet: Sheet, request: Request) -> tuple[Vectors, str]:
    """Runs x sensors, and their one unit."""
    amplitudes, phases = sheet.columns("amplitude"), sheet.columns("phase")
    for columns in (amplitudes, phases):
        columns.sort(
            key=lambda column: (len(name := sheet.headings[column].sensor), name.casefold())
        )
    sensors = [
        [sheet.headings[column].sensor.casefold() for column in each]
        for each in (amplitudes, phases)
    ]
    if sensors[0] != sensors[1]:
        raise BalancerError(
            tr(
                "In '{}', amplitudes and phases do not pair up. Name them like 'amplitude 1' and "
                "'phase 1'.",
                sheet.title,
            )
        )
    units: dict[str, str] = {}

    def amplitude(row: Row, column: int) -> float:
        value, unit = sheet.number(row, column)
        unit = unit or sheet.headings[column].unit
        units.update({unit.casefold(): unit} if unit else {})
        if value < 0 or len(units) > 1:
            raise sheet.fault(
                row, column, tr("amplitudes must be 0 or more, and all in one unit. Correct it")
            )
        return value

    readings = [
        [
            _reading(amplitude(row, column), sheet.quantity(row, phase, ANGLE), request)
            for column, phase in zip(amplitudes, phases, strict=True)
        ]
        for row in sheet.rows
    ]
    return np.array(readings), "".join(units.values())


def _judge(case: Case, runs: Runs, trials: list[Row], is_left_on: bool) -> None:
    sizes = np.abs(runs.readings[0])
    sizes = np.maximum(sizes, 0.2 * sizes.max() or 1e-300)  # a faint reading is mostly noise
    for count, (number, _) in enumerate(trials, 1):
        changes = np.abs(runs.readings[count] - runs.readings[count - 1 if is_left_on else 0])
        change = float((changes / sizes).max())
        cure = tr("Repeat it with a heavier trial weight.")
        if change <= 1e-9:
            raise BalancerError(f"{tr('The run in row {} changed no reading.', number)} {cure}")
        if change < _LEAST_CHANGE:
            cause = tr(
                "The run in row {} changed the readings by only {:.0f}%, so their errors weigh "
                "heavily.",
                number,
                100 * change,
            )
            case.warnings.append(f"{cause} {cure}")
    weakest, share = int(runs.independence.argmin()), float(runs.independence.min())
    cure = tr("Drop that plane, move it, or read further sensors.")
    if share < 1e-6:
        raise BalancerError(
            f"{tr('Plane {} acts just as the others do.', plane_name(weakest))} {cure}"
        )
    if share < _LEAST_INDEPENDENCE:
        cause = tr(
            "The planes are nearly dependent: only {:.0f}% of the effect of plane {} is its own, "
            "so large corrections work against each other.",
            100 * share,
            plane_name(weakest),
        )
        case.warnings.append(f"{cause} {cure}")


def _reading(size: float, phase: float, request: Request) -> complex:
    return cmath.rect(size, phase if request.phases is Phases.SAME else -phase)


def _on_phases(request: Request) -> str:
    if request.phases is Phases.SAME:
        return tr("Phases are counted in the same sense as the angles of weights (--phases).")
    return tr("Phases are counted against the sense of the angles of weights.")
