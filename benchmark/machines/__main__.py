"""Print each machine that Balancer does not read unaided, and the rates. Or save one machine."""

import argparse
import itertools
import tempfile
from collections import Counter
from pathlib import Path

from . import KINDS, OUTCOMES, generate, judge, kind_of


def survey(first: int, count: int, kind: str | None) -> None:
    seeds = (seed for seed in itertools.count(first) if kind in (None, kind_of(seed)))
    tallies = {name: Counter[str]() for name in (*KINDS, "all")}
    for seed in itertools.islice(seeds, count):
        specimen = generate(seed)
        with tempfile.TemporaryDirectory() as folder:
            outcome, detail = judge(specimen, folder)
        tallies[specimen.kind][outcome] += 1
        tallies["all"][outcome] += 1
        if outcome != "right":
            traits = " ".join(specimen.traits)
            print(f"{seed} {specimen.kind} [{traits}] {outcome}: {detail}", flush=True)
    print(f"{'':<10}{'count':>6}" + "".join(f"{outcome:>8}" for outcome in OUTCOMES))
    for name, tally in tallies.items():
        if total := tally.total():
            rates = "".join(f"{tally[outcome] / total:>8.1%}" for outcome in OUTCOMES)
            print(f"{name:<10}{total:>6}{rates}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m benchmark.machines", description=__doc__)
    parser.add_argument("first", type=int, nargs="?", help="the first seed")
    parser.add_argument("count", type=int, nargs="?", help="how many machines to judge")
    parser.add_argument("--kind", choices=KINDS, help="skip the seeds of other kinds")
    parser.add_argument("--save", nargs=2, metavar=("SEED", "FILE"), help="as FCStd or STEP")
    given = parser.parse_args()
    if given.save:
        try:
            generate(int(given.save[0])).save(Path(given.save[1]))
        except (ValueError, OSError) as error:
            parser.error(str(error))
    elif given.count is None or given.count < 1:
        parser.error("Give the first seed and a count above zero, or --save.")
    else:
        survey(given.first, given.count, given.kind)


if __name__ == "__main__":
    main()
