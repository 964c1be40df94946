"""Where the solids leave a doubt, Balancer asks. Each proposal leads to its result."""

import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError
from balancer_wb.core import peak, rms

from models import App, FourBar, Part, Vector, add, at, labelled, plate, rod
from terminal import balancer, saved

BAR = FourBar()


def unguided(world=None, order=range(4)):
    """A slider-crank of 30 and 100 mm on a pedestal, whose block has no guide."""
    pin = 30j
    wrist = complex(math.sqrt(100**2 - 30**2))
    parts = [
        ("1", Part.makeBox(30, 70, 8, Vector(-15, -55, -8)).cut(rod(3, 8, low=-8)), at(0j)),
        ("2", plate(30), at(0j, 0, math.pi / 2)),
        ("3", plate(100), at(pin, 5, -math.asin(0.3))),
        ("4", Part.makeBox(30, 16, 5, Vector(-15, -8, 0)).cut(rod(3, 5)), at(wrist)),
    ]
    document = App.newDocument("Unguided")
    for label, shape, placement in (parts[row] for row in order):
        add(document, label, shape, world * placement if world else placement)
    return document


def question(document, **options):
    with pytest.raises(OpenQuestionError) as asked:
        api.inspect(document, density=7850, **options)
    return asked.value


def moving(links):
    return {frozenset(link.parts) for link in links if not link.ground}


def test_the_first_proposal_gives_the_force_of_the_closed_form():
    result = api.inspect(unguided(), density=7850, reading=1)
    crank, conrod, block = (next(k.mass_kg for k in result.links if k.name == n) for n in "234")
    at_dead_centre = (crank + conrod) / 2 + (block + conrod / 2) * 1.3
    assert peak(result.before.shaking_force) == pytest.approx(
        at_dead_centre * 0.03 * (20 * math.pi) ** 2
    )


def test_each_proposal_leads_to_the_links_that_it_shows():
    document = unguided()
    readings = question(document).readings
    assert len(readings) > 1
    for number, proposal in enumerate(readings, 1):
        for options in ({"reading": number}, proposal.options):
            assert moving(api.inspect(document, density=7850, **options).links) == moving(
                proposal.links
            )
    with pytest.raises(api.BalancerError, match=f"no reading 9.*from 1 to {len(readings)}"):
        api.inspect(document, density=7850, reading=9)


@pytest.mark.slow
@settings(max_examples=6)
@given(st.tuples(*[st.floats(-180, 180)] * 3), st.permutations(range(4)))
def test_neither_the_pose_in_the_world_nor_the_order_of_parts_changes_the_answer(angles, order):
    world = App.Placement(Vector(70, -20, 300), App.Rotation(*angles))
    plain, turned = (
        api.inspect(each, density=7850, reading=1) for each in (unguided(), unguided(world, order))
    )
    assert moving(turned.links) == moving(plain.links)
    assert rms(turned.before.shaking_force) == pytest.approx(rms(plain.before.shaking_force))


def test_where_nothing_is_asked_the_first_reading_changes_nothing():
    document = BAR.build(pins=True)
    plain, chosen = (api.inspect(document, density=7850, reading=n) for n in (None, 1))
    assert (chosen.to_json(), chosen.assumptions) == (plain.to_json(), plain.assumptions)
    with pytest.raises(api.BalancerError, match="Nothing is asked"):
        api.inspect(document, density=7850, reading=2)


@pytest.mark.parametrize("hint", [{"ground": "1"}, {"driver": "2"}, {"separate": ["3"]}])
def test_a_hint_does_not_silence_a_doubt_about_something_else(hint):
    assert "'4' slides on the ground" in question(unguided(), **hint).readings[0].text


def test_equal_bars_without_labels_do_not_show_which_is_the_frame():
    document = BAR.build(pins=True)
    labelled(document, "Frame").Shape = plate(100).translated(Vector(0, 0, -5))
    for number, obj in enumerate(document.Objects):
        obj.Label = f"Part {number}"
    grounds = {each.links[0].parts[0] for each in question(document).readings}
    assert {"Part 0", "Part 2"} <= grounds


@pytest.mark.slow
def test_the_command_lists_the_proposals_and_the_study_stores_the_choice(tmp_path):
    model = saved(unguided(), tmp_path / "model.FCStd")
    common = model, "--density", "steel"
    refused = balancer("balance", *common, "--out", "out", cwd=tmp_path)
    assert refused.returncode == 2
    assert re.search(r"--reading 1.*\n1\. '1' stands still.*\n2\. ", refused.stderr)
    assert not (tmp_path / "out").exists()
    first, *_ = json.loads(balancer("inspect", *common, "--json", cwd=tmp_path).stdout)["readings"]
    assert [joint["kind"] for joint in first["joints"]].count("slide") == 1
    assert "Nothing collides in a full turn." in first["evidence"]

    assert not balancer(
        "balance", *common, "--reading", "1", "--out", "out", cwd=tmp_path
    ).returncode
    document = api.open_model(tmp_path / "out/balanced.FCStd")
    before = api.measure(document).counterweights[0].mass_radius_kg_m
    api.set_material(labelled(document, "4"), "lead")
    assert api.measure(document).counterweights[0].mass_radius_kg_m > before
    assert moving(api.balance(document).links) == {frozenset(label) for label in "234"}
