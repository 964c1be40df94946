"""The small parts of real machines, which look like joints and are none, or the reverse."""

import cmath
import math

import pytest

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError

from models import App, Part, Vector, add, at, plate, rod

PIN = 20j
WRIST = math.sqrt(80**2 - 20**2)
LEVEL = 20  # of the cylinder's axis


def box(x, y, z):
    return Part.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], Vector(x[0], y[0], z[0]))


def lying(radius, start, end, y=0, z=LEVEL):
    return Part.makeCylinder(radius, end - start, Vector(start, y, z), Vector(1, 0, 0))


def bar(first, second, low):
    return plate(abs(second - first)).transformed(
        at(first, low, cmath.phase(second - first)).Matrix
    )


def engine(**changes):
    """A crank, a rod and a block, with a frame that has no guide yet."""
    shapes = {
        "F": box((-60, 330), (-60, 60), (-10, 0)).cut(rod(3.02, 10, low=-10)),
        "C": bar(0j, PIN, 1).fuse([rod(3, 46, low=-40), rod(3, 11, PIN, 1)]),
        "R": bar(PIN, WRIST, 7),
        "S": box((WRIST - 8, WRIST + 8), (-8, 8), (13, 27)).fuse(rod(3, 6, WRIST + 0j, 7)),
    }
    return shapes | {label: change(shapes.get(label)) for label, change in changes.items()}


def built(shapes):
    document = App.newDocument("Machine")
    for label, shape in shapes.items():
        add(document, label, shape)
    return document


def links(shapes, **options):
    """Each link as a word of its parts' labels, the ground first."""
    found = api.inspect(built(shapes), density=7850, **options).links
    still, *moving = ("".join(sorted(link.parts)) for link in found)
    return [still, *sorted(moving)]


def with_posts(bore, *places):
    posts = [box((x, x + 10), (-12, 12), (0, 32)).cut(lying(bore, x, x + 10)) for x in places]
    return lambda frame: frame.fuse(posts)


def test_a_bar_slides_where_it_has_play_and_is_clamped_where_it_has_none():
    shapes = engine(
        F=with_posts(3.02, 35, 120),
        S=lambda block: block.cut(lying(3, 0, 200)),
        B=lambda _: lying(3, 8, 160),
    )
    assert links(shapes) == ["F", "BS", "C", "R"]


def test_a_piston_that_only_stands_on_its_rod_moves_with_it():
    shapes = engine(
        S=lambda block: block.fuse(lying(3, WRIST, 200)),
        P=lambda _: lying(11.97, 200, 210),
        Z=lambda _: (
            box((150, 250), (-18, 18), (0, 38)).cut(lying(12, 158, 250)).cut(lying(3.03, 150, 160))
        ),
    )
    assert links(shapes) == ["FZ", "C", "PS", "R"]


def guided():
    return {"F": with_posts(3.02, 120, 160), "S": lambda block: block.fuse(lying(3, WRIST, 220))}


def test_a_lid_over_the_shaft_stays_on_the_wall_that_it_touches():
    shapes = engine(**guided(), L=lambda _: rod(50, 3, low=-48))
    shapes["F"] = shapes["F"].fuse(rod(50, 35, low=-45).cut(rod(45, 35, low=-45)))
    assert links(shapes) == ["FL", "C", "R", "S"]


def test_a_keyed_flywheel_with_lightening_holes_turns_with_its_shaft():
    key = box((-1, 1), (2, 5), (-34, -16))
    holes = [rod(8, 20, cmath.rect(30, n * math.tau / 5), -35) for n in range(5)]
    wheel = rod(50, 20, low=-35).cut([rod(3, 20, low=-35), key, *holes])
    shapes = engine(**guided(), C=lambda crank: crank.cut(key), K=lambda _: key, W=lambda _: wheel)
    assert links(shapes) == ["F", "CKW", "R", "S"]


def test_a_tight_disc_that_runs_into_the_frame_is_asked_about():
    shapes = engine(
        **guided(),
        W=lambda _: rod(50, 10, low=-30).cut(rod(3, 10, low=-30)),
        X=lambda _: box((45, 60), (-10, 10), (-28, -10)),
    )
    with pytest.raises(OpenQuestionError, match="'W' is fixed to 'C'"):
        links(shapes)


def test_a_roller_in_a_yoke_rides_on_its_pin_and_the_bushes_stand():
    slot = box((-5.02, 5.02), (-30, 30), (0, 40))
    shapes = engine(
        F=with_posts(8, -60, 60),
        C=lambda crank: crank.fuse(rod(3, 24, PIN, 1)),
        R=lambda _: rod(5, 8, PIN, 16).cut(rod(3.02, 8, PIN, 16)),
        S=lambda _: box((-10, 10), (-36, 36), (14, 26)).fuse(lying(5, -95, 105)).cut(slot),
        A=lambda _: lying(8, -60, -42).cut(lying(5.02, -60, -42)),
        B=lambda _: lying(8, 52, 70).cut(lying(5.02, 52, 70)),
    )
    assert links(shapes) == ["ABF", "CR", "S"]


def test_studs_hold_a_cylinder_to_its_case_and_guide_nothing():
    places = [(y, LEVEL + z) for y in (-16, 16) for z in (-14, 14)]
    holes = [lying(2.1, 125, 260, *place) for place in places]
    case = box((120, 140), (-22, 22), (0, 40)).cut([lying(13, 120, 140), *holes])
    shapes = engine(
        F=lambda frame: frame.fuse(case),
        S=lambda block: block.fuse([lying(3, WRIST, 190), lying(11.97, 180, 200)]),
        Z=lambda _: box((140, 240), (-22, 22), (1, 40)).cut([lying(12, 140, 240), *holes]),
        **{str(n): lambda _, p=p: lying(2, 125, 250, *p) for n, p in enumerate(places)},
    )
    assert links(shapes) == ["0123FZ", "C", "R", "S"]


def test_a_valve_without_play_moves_with_its_rod_although_it_lies_on_the_frame():
    stem = lying(3, WRIST, 230)
    shapes = engine(
        F=lambda frame: frame.fuse(box((130, 140), (-12, 12), (0, 30)).cut(lying(3.02, 130, 140))),
        S=lambda block: block.fuse(stem),
        V=lambda _: box((190, 220), (-12, 12), (0, 30)).cut(stem),
    )
    assert links(shapes) == ["F", "C", "R", "SV"]


def test_a_universal_joint_is_called_spatial():
    def fork(turn):
        ring = box((-30, 6), (-20, 20), (-6, 6)).cut(box((-24, 6), (-14, 14), (-6, 6)))
        shape = ring.fuse(lying(6, -110, -30, z=0)).cut(across := upright(3, -20, 20))
        post = box((-90, -70), (-15, 15), (-40, 15)).cut(lying(6, -90, -70, z=0))
        shape.rotate(Vector(), Vector(1, 0, 0), turn / 2)
        across.rotate(Vector(), Vector(1, 0, 0), turn / 2)
        return [
            each.rotated(Vector(), Vector(0, 0, 1), turn * 8 / 9) for each in (shape, post, across)
        ]

    def upright(radius, low, high):
        return Part.makeCylinder(radius, high - low, Vector(0, low, 0), Vector(0, 1, 0))

    (first, near, arm), (second, far, other) = fork(0), fork(180)
    cross = box((-6, 6), (-6, 6), (-6, 6)).fuse([arm, other])
    base = box((-120, 120), (-70, 70), (-50, -40))
    with pytest.raises(api.BalancerError, match="this is a spatial mechanism"):
        links({"A": first, "B": second, "X": cross, "P": near, "Q": far, "G": base})


def test_a_slide_that_the_solids_show_can_be_removed_and_replaced():
    shapes = engine(F=with_rails)
    joints = api.inspect(built(shapes), density=7850).joints
    (slide,) = (joint for joint in joints if joint.kind == "slide")
    removal = [("F", slide.point_mm)]
    with pytest.raises(OpenQuestionError, match="although it has no guide"):
        api.balance(built(shapes), density=7850, remove_joints=removal)
    added = [("slide", "S", None, "x")]
    assert links(shapes, remove_joints=removal, add_joints=added) == ["F", "C", "R", "S"]


def test_one_solid_is_not_called_unassembled():
    with pytest.raises(api.BalancerError, match="only one solid, 'R'"):
        api.balance(built({"R": engine()["R"].fuse(engine()["S"])}), density=7850)


def with_rails(frame):
    return frame.fuse([box((30, 120), sorted((8 * side, 14 * side)), (0, 20)) for side in (-1, 1)])


def test_a_piston_rod_is_screwed_into_holes_of_the_core_diameter():
    gland = box((130, 140), (-12, 12), (0, 30)).cut(lying(3, 130, 140))
    shapes = engine(
        F=lambda frame: frame.fuse(gland),
        S=lambda block: block.fuse(lying(6, WRIST, WRIST + 20)).cut(lying(2.5, WRIST + 8, 200)),
        T=lambda _: lying(3, WRIST + 8, 190),
        P=lambda _: lying(10, 182, 190).cut(lying(2.5, 182, 190)),
        Z=lambda _: box((140, 230), (-14, 14), (0, 34)).cut(lying(10, 140, 230)),
    )
    assert links(shapes) == ["FZ", "C", "PST", "R"]


@pytest.mark.parametrize(
    "motor", [lambda: box((-20, 20), (-20, 20), (-60, -10)), lambda: rod(20, 50, low=-60)]
)
def test_a_motor_that_is_one_solid_with_its_shaft_stands(motor):
    shapes = engine(
        F=with_rails,
        C=lambda _: bar(0j, PIN, 1).fuse(rod(3, 11, PIN, 1)),
        M=lambda _: motor().fuse(rod(3, 16, low=-10)),
    )
    assert links(shapes) == ["FM", "C", "R", "S"]


def test_a_shaft_with_two_flats_is_a_pivot():
    flats = rod(3, 26, low=-20).common(box((-2, 2), (-3, 3), (-20, 6)))
    shapes = engine(F=with_rails, C=lambda crank: crank.cut(rod(3, 41, low=-40)).fuse(flats))
    assert links(shapes) == ["F", "C", "R", "S"]


def test_a_dovetail_is_a_slide():
    def dovetail(half, start, end):
        ends = [(-half, -6), (half, -6), (half - 3, 0), (3 - half, 0), (-half, -6)]
        outline = Part.makePolygon([Vector(start, y, z) for y, z in ends])
        return Part.Face(outline).extrude(Vector(end - start, 0, 0))

    foot = dovetail(9, WRIST - 10, WRIST + 10).fuse(rod(3, 7, WRIST + 0j))
    shapes = engine(
        F=lambda frame: frame.cut(dovetail(9.2, 40, 130)), S=lambda block: block.fuse(foot)
    )
    assert links(shapes) == ["F", "C", "R", "S"]


def test_a_cylinder_that_is_cut_open_still_guides_its_piston():
    barrel = box((95, 190), (-16, 16), (0, LEVEL)).cut(lying(12, 95, 190))
    shapes = engine(
        F=lambda frame: frame.fuse(barrel),
        S=lambda block: block.fuse([lying(3, WRIST, 140), lying(11.9, 130, 150)]),
    )
    assert links(shapes) == ["F", "C", "R", "S"]


def test_an_arm_with_a_blade_on_the_far_end_of_a_shaft_does_not_stand():
    shapes = engine(
        F=with_rails,
        A=lambda _: box((-6, 60), (-6, 6), (-40, -34)).cut(rod(3, 6, low=-40)),
        B=lambda _: box((40, 120), (-3, 3), (-52, -40)),
    )
    assert links(shapes) == ["F", "ABC", "R", "S"]


def test_a_propeller_is_no_pedestal_for_an_engine_without_a_frame():
    shapes = engine(P=lambda _: box((-90, 90), (-7, 7), (-40, -34)).cut(rod(3, 6, low=-40)))
    del shapes["F"]
    assert links(shapes, reading=1) == ["", "CP", "R", "S"]
