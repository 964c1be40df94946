"""What a table's columns may be called, what is named as unused, and what is in doubt."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancer_wb.table_api import BalancerError, rotor
from balancer_wb.tabular.sheet import rows_in

from cases import vector

HEADER = "mass [g],radius [mm],angle [deg]"
ROWS = "10,100,0\n10,80,90\n"  # 1000 g mm along x, and 800 along y


def static(result):
    """In g mm."""
    return vector(1e6 * result.before.static_kg_m, result.before.static_deg)


def with_column(name, first, second):
    return f"{HEADER},{name}\n10,100,0,{first}\n10,80,90,{second}\n"


@pytest.mark.parametrize(
    "content",
    [
        "Masse [g];Radius [mm];Winkel [°]\n10;100;0\n10;80;90",
        "Nr.;Stück;Gewicht in Gramm;Durchmesser [mm];Winkel [Grad]\n1;4;2,5;200;0\n2;1;10;160;90",
        "Nº;Nombre;Masse (g);Rayon (mm);Angle (degrés)\n1;2;5;100;0\n2;1;10;80;90",
        "QUANTITE;POIDS EN G;DIAMETRE (CM);ANGLE\n2;5;20;0\n1;10;16;90",
        "Nombre;Masa [g];Radio [mm];Ángulo [grados]\n7;10;100;0\n8;10;80;90",
        "Desequilibrio [g·mm];Angulo\n1000;0\n800;90",
        "Unwucht [gmm];Winkel\n1.000,0;0\n800;90",
        "qty,mass [g],total mass [g],r [mm],angle\n2,5,10,100,0\n0,9,0,9,9\n1,10,10,80,90",
        "Pos.;Masse [g];Radius [mm];Winkel\n1;10;100;0\n2;10;80;90",
        "mass,radius [mm],angle\ng,-,-\n10,100,0\n10,80,270-",
        "mass [g],Ø [mm],angle\n10,Ø200,0\n10,160,90",
        "mass [g],x [mm],y [mm]\n10,100,0\n10,0,80\n50,0,0",
        "mass [g],x [mm],y [mm],radius [mm],angle\n10,100,80,128.06248475,38.65980825",
        f"{HEADER}\n-10,100,180\n-10,80,270",
        "unbalance [g mm],angle\n-1000,180\n800,90",
        "unbalance [g],radius [mm],angle\n" + ROWS,
        "mass [g],radius [mm]\n10@0,100\n10 ∠ 90°,80",
        "mass [kg],eccentricity [µm],angle\n50,20,0\n50,16,90",
        with_column("unbalance [kg mm]", 1, 0.8),
        f"{HEADER},unbalance [g mm]\n10,100,0,\n,,90,800",
        f"name,{HEADER}\n# 1,10,100,0\nNo 2,10,80,90",
        "mass [g],radius [mm],position\n10,100,0°\n10,80,90°00'",
    ],
)
def test_each_way_to_give_the_same_masses(content, read):
    result = read(content)
    assert (static(result), result.warnings) == (pytest.approx(1000 + 800j), [])


@pytest.mark.parametrize(
    ("header", "sign"),
    [
        ("Kraft auf das Lager [N];Phasenwinkel;Axiale Position [mm];Drehzahl [U/min]", 1),
        ("Force sur le rotor (N);Déphasage;Position axiale (mm);Vitesse (tr/min)", -1),
        ("Fuerza sobre el cojinete [N];Fase;Posición [mm];Velocidad [cpm]", 1),
    ],
)
def test_forces_in_each_language_with_their_speed(header, sign, read):
    result = read(f"{header}\n10;0;0;600\n10;90;100;600")
    assert (static(result), result.rpm) == (pytest.approx(sign * 2533.0296 * (1 + 1j)), 600)


@pytest.mark.parametrize(
    "header",
    [
        "Schaufelzahl;Masse [g];Radius [mm];Toleranz [g]",
        "Nombre de pales;Masse [g];Rayon [mm];Tolérance [g]",
        "Número de álabes;Masa [g];Radio [mm];Tolerancia [g]",
        "quantity;mass [g];radius [mm];tolerance [g]",
    ],
)
def test_blades_in_each_language(header, read):
    assert static(read(f"{header}\n3;20;100;±0,5")) == pytest.approx(100)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        *((unit, 720.07789) for unit in ("in-oz", "oz-in", "oz·in", "In. Oz.", "ounce-inches")),
        *((unit, 25.4) for unit in ("gram-inch", "g-in", "gm-in", "inch-grams")),
        ("gm", 1000),
        ("lb ft", 138254.95),
        ("lb m", 453592.37),
        ("gm-mm", 1),
        ("kg·µm", 1),
        ("lbf-in", 11521.246),
    ],
)
def test_units_of_unbalance(unit, size, read):
    for content in (f"unbalance [{unit}],angle\n1,0", f"unbalance,angle\n1 {unit},0"):
        assert static(read(content)) == pytest.approx(size)
    if "-" in unit:
        assert static(read(f"unbalance {unit},angle\n1,0")) == pytest.approx(size)


@pytest.mark.parametrize(
    ("unit", "newtons"),
    [("kgf", 9.80665), ("kp", 9.80665), ("kg", 9.80665), ("daN", 10), ("lb", 4.4482216)]
    + [(unit, 4.4482216) for unit in ("lbs", "lbf", "pound-force")],
)
def test_units_of_force(unit, newtons, read):
    result = read(f"force on bearing [{unit}],phase\n1,0", rpm="1500 U/min")
    assert (result.before.shaking_force_peak_n, result.rpm) == pytest.approx((newtons, 1500))


@pytest.mark.parametrize("rpm", ["1500 cpm", "1500U/min", "1500 tr/min", "1500 min⁻¹", "25 Hz"])
def test_units_of_speed(rpm, read):
    assert read(f"{HEADER}\n{ROWS}", rpm=rpm).rpm == 1500


@pytest.mark.parametrize("rpm", ["1.500", "1.500 U/min"])
def test_a_speed_with_a_point_in_doubt(rpm, read):
    with pytest.raises(BalancerError, match=r"Write 1500 or 1\.5000"):
        read(f"{HEADER}\n{ROWS}", rpm=rpm)


def test_bare_options_follow_a_reversed_unit_and_no_micrometres(read):
    (weight,) = read("unbalance [in-oz],angle\n1,0", radius=2).counterweights
    assert weight.mass_kg == pytest.approx(0.5 * 0.028349523)
    (weight,) = read("mass [kg],e [um],angle\n50,20,0", radius=100).counterweights
    assert weight.mass_kg == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("content", "size"),
    [
        ("u [g mm],angle\n1.250,0", 1.25),
        ("u [g mm];angle\n1.250;0\n0.5;0", 1.75),
        ("u [g mm];angle\n1.250;0.000", 1.25),
        ("u [g mm];angle\n1,250;0\n0,5;0", 1.75),
        ("u [g mm];angle\n1.250;0\n2.000,5;0", 3250.5),
        ("u [g mm];angle\n1,250;112,500", 1.25),
        ('u [g mm],angle\n"1,250",0\n0.5,0', 1250.5),
    ],
)
def test_a_mark_that_the_table_settles(content, size, read):
    assert abs(static(read(content))) == pytest.approx(size)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("u [g mm];angle\n1.250;0\n800;90", r"Write 1250 or 1\.2500"),
        ("Unwucht [g mm]\tWinkel\n1.250\t0", r"Write 1250 or 1\.2500"),
        ("u [g mm];angle\n1.250;0\n0,5;0\n0.5;0", r"Write 1250 or 1\.2500"),
        ("blades,mass [g],radius [mm],tolerance\n3,20,100,0.5", r"0\.5% or 50% or 0\.5 g"),
        ("unbalance [lb],angle\n1,0", "a mass at a radius or a force"),
        ("unbalance [lb],radius [in],angle\n1,2,0", "a mass at a radius or a force"),
        ("unbalance [gm],radius [in],angle\n1,2,0", "grams or g m for gram-metres"),
        ("force on bearing [g],phase,rpm\n1,0,600", "force in grams or an acceleration"),
        ("mass [gr],radius [mm],angle\n1,2,0", "grams or grains"),
        ("masse [g],rayon [mm],angle [grad]\n1,2,50", "degrees or gradians"),
        (f"{HEADER}\n(5),100,0", "Write 5 or -5"),
        (f"{HEADER}\n5,100,3:30", r"3:30 o'clock or 3\.5°"),
        ("mass [g],r [mm],angle\n5,100,3:30\n5,100,90", r"3:30 o'clock or 3\.5°"),
        ("mass [g],r [mm],angle\n5,100,6 o'clock\n5,100,3", "3 o'clock or 3°"),
        ("mass [g],r [mm],angle\n5,100,3\n5,100,12", "degrees or clock positions"),
        ("mass [g],r [mm],clock\n5,100,3.30", "3:30 or 3:18"),
        ("mass [g],r [mm],clock\n5,100,90", "only 12 hours"),
        (with_column("number", 2, 2), "name the rows or count"),
        (f"name,{HEADER}\n# 1,10,100,0\n2,10,80,90", "its name or may turn it into a comment"),
        (f"{HEADER}\n10,100,30\n10,80,90\n20,180,120", "a total or a further entry"),
        (with_column("unbalance [g mm]", 1000, 900), "row 3 .* 800 g mm from .* 900 g mm from"),
        (with_column("diameter [mm]", 200, 8), "80 mm from 'radius .* 4 mm from 'diameter"),
        (with_column("phase", 0, 270), "90° from 'angle .* 270° from 'phase'"),
        (with_column("x [mm],y [mm]", "100,0", "0,-80"), "90° from .* -90° from 'x"),
        (with_column("quantity", 1, 1.5), "whole number"),
        (f"{HEADER}\n10@30,100,0", "two angles"),
        ("mass [g],r [mm],angle\nkg,mm,deg\n1,2,30", "in g by its header, and in kg by row 2"),
        (f"{HEADER}\n{ROWS}\nname,{HEADER}\na,1,2,3", "more than one table"),
        (f"{HEADER}\n10,100,0\nRemoved:\n10,80,90", "row 3"),
        (with_column("type", "weight", "hole"), "removed mass negative"),
        *(
            (with_column(name, *cells), "could change the result")
            for name, *cells in [
                ("offset [mm]", 0, 200),
                ("x [mm]", 0, 200),
                ("bolt [g]", 2, 2),
                ("hole [g]", 2, 2),
                ("side", "left", "right"),
                ("factor", 2, 2),
                ("angle offset", 10, 0),
                ("fitted", "yes", "no"),
            ]
        ),
    ],
)
def test_what_could_mean_two_things_is_refused(content, cause, read):
    with pytest.raises(BalancerError, match=cause):
        read(content)


def test_a_doubt_survives_the_panels_grid():
    with pytest.raises(BalancerError, match="two ways"):
        rotor(rows_in("", "u [g mm];angle\n1.250;0\n800;90"))


@pytest.mark.parametrize(
    ("content", "text", "is_warning"),
    [
        (f"Fan 7\n{HEADER}\n{ROWS}", "1 ('Fan 7')", False),
        (f"{HEADER}\n# checked\n{ROWS}", "2 ('# checked')", False),
        (f"{HEADER}\n{ROWS}Summe,20", "4 ('Summe 20')", False),
        (f"{HEADER}\n{ROWS}Weighed by the night shift", "4 ('Weighed by", False),
        (f"{HEADER}\n{ROWS}# 5,50,45", "4 ('# 5 50 45')", True),
        (f"5,50,45\n{HEADER}\n{ROWS}", "1 ('5 50 45')", True),
        (with_column("material", "steel", "lead"), "'material'", False),
        (with_column("name,label", "a,c", "b,d"), "'label'", False),
        (with_column("note offset [mm]", 0, 200), "'note offset [mm]'", False),
        (with_column("thickness [mm]", 2, 3), "'thickness [mm]' are not known", True),
        (with_column("tolerance [g]", 2, 3), "'tolerance [g]' do not apply", True),
        (with_column("speed", "fast", "fast"), "'speed' do not apply", True),
        (with_column("force [N]", 2, 3), "'force [N]' do not apply", True),
        (with_column("note", "", "drilled"), "as added: 3 ('drilled')", True),
        (f"{HEADER}\n10,100,0,loose\n10,80,90", "'column 4'", False),
        (f"{HEADER}\n10,100,0,7\n10,80,90".replace(",", ";"), "'column 4'", True),
    ],
)
def test_what_is_not_used_is_named(content, text, is_warning, read):
    result = read(content)
    assert static(result) == pytest.approx(1000 + 800j)
    assert text in " ".join(result.warnings if is_warning else result.assumptions)
    assert is_warning or not result.warnings


@pytest.mark.parametrize(
    "content",
    [
        "mass [g],r [mm],angle [o'clock]\n10,100,12\n10,80,9",
        "mass [g],r [mm],clock position\n10,100,12:00\n10,80,9",
        "Masse [g];Radius [mm];Position [Uhr]\n10;100;12\n10;80;9",
        "mass [g],r [mm],angle\n10,100,12:00\n10,80,9:00",
        "masse [g];rayon [mm];position\n10;100;12h\n10;80;9h00",
        "mass [g],r [mm],angle\n10,100,12 o\u2019clock\n10,80,9 Uhr",
    ],
)
def test_a_clock_runs_against_the_degrees_unless_they_run_clockwise(content, read):
    for sense, expected in (("ccw", 1000 + 800j), ("cw", 1000 - 800j)):
        result = read(content, sense=sense)
        assert (static(result), result.warnings) == (pytest.approx(expected), [])
        assert "12 o'clock is taken as 0°" in " ".join(result.assumptions)
        assert "Weight A 4:43" in " ".join(result.assumptions)  # opposite 10:43


def test_clock_positions_beside_degrees(read):
    result = read("mass [g],r [mm],angle\n10,100,3 o'clock\n10,80,90°")
    assert static(result) == pytest.approx(-200j)
    assert "both clock positions and degrees" in result.warnings[0]


def test_a_hole_among_unknowns_and_holes_alone(read):
    solved = read(f"{HEADER}\n-10,100,30\n?,50,?").masses[1]
    assert (solved.mass_kg, solved.angle_deg) == pytest.approx((0.02, 30))
    assert read(f"{HEADER}\n-10,100,30").rotor_mass_kg is None


@given(st.lists(st.tuples(*[st.integers(-99, 99)] * 3, st.integers(0, 5)), min_size=1, max_size=5))
def test_coordinates_and_quantities_sum_as_by_hand(rows):
    table = [["name", "mass [g]", "x [mm]", "y [mm]", "qty"], *(["a", *row] for row in rows)]
    expected = sum(mass * count * complex(x, y) for mass, x, y, count in rows)
    assert static(rotor(table)) == pytest.approx(expected, abs=1e-6)


def test_a_column_of_signs_or_of_possible_quantities_is_not_taken_for_notes(read):
    with pytest.raises(BalancerError, match=r"'\+/-' could change the result"):
        read("+/-,mass [g],radius [mm],angle\n+,10,100,0\n-,5,100,90")
    with pytest.raises(BalancerError, match=r"'No\.' may name the rows or count"):
        read("name,mass [g],radius [mm],angle,No.\nA,10,100,0,4\nB,5,100,90,2")
    assert read("name,mass [g],radius [mm],angle,No.\nA,10,100,0,1\nB,5,100,90,2").warnings == []
