"""Warnings are few, and ranked by their effect on the result."""

import json
import re

import pytest

from balancer_wb import api
from balancer_wb.common.messages import message
from balancer_wb.common.units import Units
from balancer_wb.results.ranking import ranked

from models import FourBar, add, labelled, rod


def codes(messages):
    return [each.code for each in messages]


def test_an_unknown_code_ranks_below_only_a_weight_that_is_unusable():
    order = [
        "not-clear",
        "brand-new",
        "ground-pivots-guessed",
        "invalid-solid",
        "force-left",
        "links-overlap",
    ]
    assert codes(ranked(message(code, code) for code in order[::-1]).warnings) == order


def test_repeats_name_their_parts_and_keep_their_details():
    given = [message("attachment-guessed", "'{}' is on '{}' {--attach}.", n, "Rod") for n in "ABC"]
    notes = ranked([*given, given[0]])
    (warning,) = notes.warnings
    assert (warning.code, notes.assumptions) == ("attachment-guessed", given[1:])
    assert re.fullmatch(r"'A' is on 'Rod' \(--attach\)\. .* 'B', 'C'\.", warning)
    assert "--attach" not in warning.shown(flags=False)


def test_different_texts_of_one_code_are_given_in_full_up_to_three():
    given = [message("runs-contradict", "Run {} is off by {:g mm}.", n, 25.4) for n in range(5)]
    notes = ranked(given)
    (warning,) = notes.warnings
    assert warning.startswith("\n".join(given[:3]))
    assert ("2 more" in warning, notes.assumptions) == (True, given[3:])
    assert warning.shown(Units("in")).count("1 in") == 3


def test_small_matters_of_one_kind_keep_their_code():
    given = [message("links-overlap", "'{}' and '{}' overlap.", "A", other) for other in "BC"]
    notes = ranked(given)
    assert (codes(notes.warnings), notes.assumptions) == (["links-overlap"], given)
    assert "overlaps of 'A', 'B', 'C'." in notes.warnings[0]


@pytest.mark.slow
def test_an_untidy_model_has_few_warnings_in_one_order_everywhere(tmp_path):
    document = FourBar().build()
    for label in ("Crank", "Rocker"):
        add(document, f"{label} copy", labelled(document, label).Shape.copy())
    labelled(document, "Coupler").Placement.Base.z -= 1.5
    add(document, "Guard", rod(5, 5, 500))
    document.recompute()
    (tmp_path / "curves.csv").touch()
    result = api.balance(document, tmp_path, formats=["json", "report"], density=7.85e3)
    written = json.loads((tmp_path / "result.json").read_text("utf-8"))
    assert written["warning_codes"] == ["parts-unconnected", "earlier-files", "small-matters"]
    assert written["warnings"] == result.warnings
    assert "duplicates left out: 'Crank copy', 'Rocker copy'" in result.warnings[-1]
    assert written["assumption_codes"].count("duplicate-solid") == 2
    assert any("overlap by" in text for text in result.assumptions)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert re.search("on no link.*earlier run.*Small matters.*the same solid", page, re.S)


def test_a_rotor_lists_the_failed_grade_before_an_unused_column(read):
    table = "mass [g],radius [mm],angle,position [mm],offset [mm]\n50,90,0,0,1\n50,90,170,200,1"
    result = read(table, planes=[100], grade=0.4, rotor_mass=1, rpm=3000, phases="same")
    found = codes(result.warnings)
    assert (found[0], found[-1]) == ("grade-not-met", "unused-options")
    assert found.index("unknown-columns") < found.index("couple-left")
