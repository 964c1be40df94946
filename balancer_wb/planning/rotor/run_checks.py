"""Whether trial runs can be trusted: do they say enough, and do they agree?"""

from __future__ import annotations

import numpy as np

from ...common.errors import BalancerError
from ...common.messages import message, tr
from ...core.arrays import Vectors
from ...core.rotor.influence import Runs
from .case import Case, plane_name

_LEAST_CHANGE = 0.25  # of some reading, that a trial weight should make
_LEAST_INDEPENDENCE = 0.2
_MOST_MISFIT = 0.1  # about 6° of phase, which is more than readings scatter
_CLOSE_FIT = 0.03
_MOST_SUSPECTS = 10


def judge(case: Case, runs: Runs, rows: list[int], added: Vectors, is_left_on: bool) -> None:
    """Check the runs. `rows` has the first row of each, and `added` the weights that it lists."""
    sizes = np.abs(runs.readings[0])
    sizes = np.maximum(sizes, 0.2 * sizes.max() or 1e-300)  # a faint reading is mostly noise
    for count, number in enumerate(rows[1:], 1):
        changes = np.abs(runs.readings[count] - runs.readings[count - 1 if is_left_on else 0])
        change = float((changes / sizes).max())
        if not added[count].any():
            _require_repeat(number, change)
            continue
        cure = tr("Repeat it with a heavier trial weight.")
        if change <= 1e-9:
            raise BalancerError.because(
                "trial-run-no-effect", "The run in row {} changed no reading. {}", number, cure
            )
        if change < _LEAST_CHANGE:
            case.warnings.append(
                message(
                    "trial-weight-too-light",
                    "The run in row {} changed the readings by only {:.0f}%, so their errors "
                    "weigh heavily. {}",
                    number,
                    100 * change,
                    cure,
                )
            )
    if not runs.is_determined:
        raise BalancerError.because(
            "runs-insufficient",
            "The runs do not show what each plane does on its own. Add a run with a weight in "
            "only one plane, or check whether two runs have the same readings by mistake.",
        )
    weakest, share = int(runs.independence.argmin()), float(runs.independence.min())
    cure = tr("Drop that plane, move it, or read further sensors.")
    if share < 1e-6:
        raise BalancerError.because(
            "planes-dependent", "Plane {} acts just as the others do. {}", plane_name(weakest), cure
        )
    if share < _LEAST_INDEPENDENCE:
        case.warnings.append(
            message(
                "planes-nearly-dependent",
                "The planes are nearly dependent: only {:.0f}% of the effect of plane {} is its "
                "own, so large corrections work against each other. {}",
                100 * share,
                plane_name(weakest),
                cure,
            )
        )


def reconciled(case: Case, runs: Runs, other: Runs, rows: list[int]) -> Runs:
    """The runs without one that all others refute. `other` handles the weights the other way."""
    misfits = runs.misfits
    if (misfit := float(misfits.max())) <= _MOST_MISFIT:
        if len(rows) > runs.weights.shape[1] + 1:
            text = message(
                "runs-agree",
                "The runs agree with each other: their misfit is {:.1f}%.",
                100 * misfit,
            )
            case.assumptions.append(text)
        return runs
    suspects = sorted(int(n) for n in np.argsort(-misfits)[:_MOST_SUSPECTS] if misfits[n] > 1e-6)
    rests = {n: float(runs.without(n).misfits.max()) for n in suspects}
    best = min(rests, key=rests.__getitem__)
    rivals = [n for n in suspects if rests[n] < max(_MOST_MISFIT / 2, 3 * rests[best])]
    if other.is_determined and other.misfits.max() < _CLOSE_FIT:
        cure = tr(
            "They would agree if the trial weights had been handled the other way. Check whether "
            "those were removed or left on {--trial-weights}."
        )
    elif rivals == [best] and rests[best] < _CLOSE_FIT:
        cure = tr(
            "The run in row {} is left out, since the others agree to {:.1f}% without it. Check "
            "its readings and its weight, or repeat it.",
            rows[best],
            100 * rests[best],
        )
        runs = runs.mended(best)
    elif len(rivals) == 1:
        cure = tr("The run in row {} fits worst. Check it, or repeat it.", rows[best])
    else:
        cure = tr(
            "They cannot tell which of the rows {} is at fault, so the corrections are in "
            "doubt. Check those runs, or add a further one.",
            ", ".join(str(rows[n]) for n in rivals),
        )
    case.warnings.append(
        message(
            "runs-contradict",
            "The runs contradict each other: their misfit is {:.0f}% of the readings. {}",
            100 * misfit,
            cure,
        )
    )
    return runs


def _require_repeat(row: int, change: float) -> None:
    if change > _LEAST_CHANGE:
        raise BalancerError.because(
            "repeat-run-differs",
            "The run in row {} adds no weight, yet its readings differ by {:.0f}% from those of "
            "the same state before. Give the weights that it carried. Slow-roll run-out, and runs "
            "at another speed or load, cannot be used: remove them.",
            row,
            100 * change,
        )
