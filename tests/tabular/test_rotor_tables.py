"""Tables as people save and type them."""

import pytest

from balancer_wb.table_api import BalancerError, rotor

from cases import vector

CLEAN = (
    "name,mass [kg],radius [mm],angle [°],position [mm]\nRöll,4,75,45,-150\nb,2.5,1250.5,240,525\n"
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER = "mass [kg];radius [mm];angle [deg];position [mm]\n"


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in (
                "utf-8-sig",
                "utf-16",
                "utf-16-be",
                "utf-32",
                "cp1252",
                "cp850",
                "mac-roman",
            )
        ),
        GERMAN,
        "sep=;\n" + GERMAN.replace("1250,5", "1.250,5"),
        GERMAN.replace("1250,5", "1\xa0250,5").replace("-", "\u2212"),
        CLEAN.replace("1250.5", '"1,250.5"'),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace(",", " , ").replace("\n", ",,\r"),
        CLEAN.replace(",", " "),
        CLEAN.upper(),
        "Fan, mass and radius\n\n,,\n" + CLEAN.replace("\n", "\n\n") + "# checked\nTotal,6.5\n",
        "Mass_kg|R (mm)|Theta|Z in mm\n4|75|45|-150\n2.5|1250.5|240|525",
        "mass,radius,angle,position\n[g],cm,deg,m\n4000,7.5,45,-.15\n2500,125.05,240,.525",
        "mass,radius,angle,position\n4 kg,75mm,45°,-0.15 m\n2500 g,1250 1/2 mm,240,525 mm",
    ],
)
def test_every_spelling_gives_the_same(content, read):
    result = read(content)
    assert [vector(m.mass_radius_kg_m, m.angle_deg) for m in result.masses] == pytest.approx(
        [vector(0.3, 45), vector(3.12625, 240)]
    )
    assert ([m.position_mm for m in result.masses], result.warnings) == (
        pytest.approx([-150, 525]),
        [],
    )


@pytest.mark.parametrize(
    ("mass", "length", "size"),
    [
        ("oz", "in", 0.028349523 * 0.0254),
        ("slug", "ft", 14.593903 * 0.3048),
        ("blob", "in", 175.12684 * 0.0254),
        ("lbf", "in", 0.45359237 * 0.0254),
        ("N", "m", 1 / 9.80665),
        ("g", "mm", 1e-6),
    ],
)
def test_units(mass, length, size, read):
    named = read(f"weight [{mass}],radius [{length}],angle\n1,1,0\n", radius=2)
    bare = read("weight,radius,angle\n1,1,0\n", table_units=f"{mass}, {length}", radius=2)
    for result in (named, bare):
        assert result.before.static_kg_m == pytest.approx(size)
        assert result.counterweights[0].mass_kg == pytest.approx(result.masses[0].mass_kg / 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("mass,radius,angle\n1,2,3", r"'mass' has no unit.*--table-units"),
        ("\n" + HEADER + "1;2;3;4\n1;x;3;4", r"row 4, column 2 \('radius \[mm\]'\) holds 'x'"),
        (HEADER + "1;2;3", "row 2, column 4 .* is empty"),
        (HEADER + "1;2 kg;3;4", "unit 'kg' does not fit"),
        (HEADER + "1;-2;3;4", "cannot be negative"),
        (HEADER + "nan;2;3;4", "a number is needed"),
        (HEADER + "1e999;2;3;4", "malformed or too large"),
        (HEADER + "1;1,250;3;4", "two ways. Write 1250 or 1.2500"),
        (HEADER + "1,5;1.250;3;4", "two ways"),
        (HEADER.replace(";", ",") + "1,5,2,3,4", "5 cells, and the header 4"),
        ("mass [kg],m [kg],radius [m],angle\n1,1,1,1", "mean the same"),
        ("mass [kg],radius [m]\n1,1", "no column 'angle'"),
        (HEADER, "no rows"),
        ("1,2,3,4\n", "no header"),
        (b"", "no header"),
        (bytes(range(256)) * 20, "no header"),
        (b"PK\3\4", "Save it as CSV"),
        pytest.param(HEADER + "1;2;3;4\n" * 5001, "limit of 5000 rows", id="rows"),
        pytest.param(HEADER + "1" * 3_000_000, "limit", id="bytes"),
    ],
)
def test_a_fault_is_named(content, cause, read):
    with pytest.raises(BalancerError, match=cause):
        read(content)


def test_a_bare_radius_and_bare_planes_are_in_the_units_of_their_columns(read):
    result = read("mass [kg],radius [cm],angle,position [m]\n1,20,0,0.1", planes="0,0.2", radius=10)
    assert [(each.mass_kg, each.plane_mm) for each in result.counterweights] == [
        pytest.approx((1, 0)),
        pytest.approx((1, 200)),
    ]


def test_planes_without_positions_are_warned_of(read):
    assert "in one plane" in read("mass [kg],r [mm],angle,plane\n1,2,3,0\n1,2,30,200").warnings[0]


def test_a_column_that_is_not_known_is_not_passed_over_in_silence(read):
    assert (
        "'offset [mm]' are not known"
        in read("mass [kg],r [mm],angle,offset [mm]\n1,2,3,4").warnings[0]
    )


def test_names_stay_text_and_the_table_is_never_replaced(read, tmp_path):
    read(CLEAN.replace("Röll", "<script>$x_$"), out=tmp_path / "out")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "report.html",
        "result.json",
    ]
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert ("<script>" in page, "&lt;script&gt;$x_$" in page, page.count("<img")) == (
        False,
        True,
        2,
    )
    (table := tmp_path / "parts.csv").write_text(CLEAN, "utf-8")
    with pytest.raises(BalancerError, match="would replace"):
        rotor(table, tmp_path, formats=["parts"])
    assert table.read_text("utf-8") == CLEAN
