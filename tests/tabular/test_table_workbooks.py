"""Tables in .xlsx and .ods workbooks."""

import sys
import zipfile
from datetime import date, time

import openpyxl
import pytest

from balancer_wb import api
from balancer_wb.table_api import BalancerError, rotor

from cases import vector
from models import App

HEADER = ["Masse [g]", "Radius [mm]", "Winkel"]
MASSES = [HEADER, [1.25, 800, 0], [1.125, 800, 90]]  # 1000 + 900j g mm


class Percent(float):
    pass


def write_xlsx(path, sheets, hidden, merged):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column, value)
                if isinstance(value, Percent):
                    cell.number_format = "0.0%"
            sheet.row_dimensions[number].hidden = number == hidden
        sheet.cell(1_000_000, 1000).number_format = "0.00"
        if merged:
            row, column = merged
            sheet.merge_cells(None, row, column, row + 1, column)
    book.save(path)


def write_ods(path, sheets, hidden, merged):
    """As LibreOffice does, with its runs of empty rows and cells."""

    def cell(value, place):
        if value is None:
            return "<t:covered-table-cell/>" if merged else "<t:table-cell/>"
        if str(value).startswith("="):
            return f'<t:table-cell t:formula="of:{value}"/>'
        kind, key, content = {
            str: ("string", "string-value", value),
            Percent: ("percentage", "value", value),
            time: ("time", "time-value", "PT{}H{}M{}S".format(*f"{value}::".split(":"))),
            date: ("date", "date-value", value),
        }.get(type(value), ("float", "value", value))
        span = ' t:number-rows-spanned="2"' * (place == merged)
        shown = value if kind == "string" else "1,00"
        return (
            f'<t:table-cell o:value-type="{kind}" o:{key}="{content}"{span}>'
            f"<x:p>{shown}</x:p></t:table-cell>"
        )

    rest = '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
    body = ""
    for name, rows in sheets.items():
        body += f'<t:table t:name="{name}">'
        for number, row in enumerate(rows, 1):
            body += f'<t:table-row t:visibility="{"collapse" if number == hidden else "visible"}">'
            body += "".join(cell(value, (number, n)) for n, value in enumerate(row, 1)) + rest
        body += f'<t:table-row t:number-rows-repeated="1048000">{rest}</t:table>'
    pack_ods(path, body)


def pack_ods(path, body):
    spaces = " ".join(
        f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for key, name in {"o": "office", "t": "table", "x": "text"}.items()
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "content.xml",
            f"<o:document-content {spaces}><o:body><o:spreadsheet>{body}"
            "</o:spreadsheet></o:body></o:document-content>",
        )
    return path


@pytest.fixture(params=["xlsx", "ods"])
def book(request, tmp_path):
    def book(hidden=0, merged=None, **sheets):
        path = tmp_path / f"book.{request.param}"
        (write_xlsx if request.param == "xlsx" else write_ods)(path, sheets, hidden, merged)
        return path

    return book


def static(result):
    """In g mm."""
    return vector(1e6 * result.before.static_kg_m, result.before.static_deg)


def test_numbers_stay_numbers_and_other_sheets_are_named(book):
    result = rotor(book(Cover=[["Fan 7"], ["mass", "speed"]], Data=MASSES, Notes=[["Loose"]]))
    assert (static(result), result.warnings) == (pytest.approx(1000 + 900j), [])
    remarks = " ".join(result.assumptions + result.warnings)
    assert ("'Notes'" in remarks, "'Cover'" in remarks) == (True, True)


def test_a_second_table_and_a_hidden_row_are_warned_of(book):
    result = rotor(book(hidden=3, Old=MASSES, New=MASSES[:2]))
    assert static(result) == pytest.approx(1000 + 900j)
    (warning,) = result.warnings
    assert ["'New'" in warning, "rows 3 are hidden" in warning] == [True] * 2


def test_percentages_times_and_merged_cells(book):
    blades = [["blades", "mass [g]", "radius [mm]", "tolerance"], [3, 20, 100, Percent(0.025)]]
    assert static(rotor(book(Data=blades))) == pytest.approx(100)
    clock = [HEADER, [10, 100, time(12)], [8, None, time(9)]]
    assert static(rotor(book(merged=(2, 2), Data=clock))) == pytest.approx(1000 + 800j)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=2*5", "row 4, column 1 .* formula has no saved value"),
        (date(2026, 5, 1), "holds 'date 2026-05-01'"),
        ("#DIV/0!", "holds '#DIV/0!'"),
        ("1.250", r"Write 1250 or 1\.2500"),
    ],
)
def test_a_cell_that_is_no_number_is_named(cell, cause, book):
    with pytest.raises(BalancerError, match=cause):
        rotor(book(Data=[*MASSES, [cell, 100, 0]]))


def test_a_workbook_is_stored_in_the_study(book, tmp_path):
    path = book(Data=MASSES, Notes=[["Loose"]])
    document = App.newDocument("Book")
    api.rotor(document, table=path)
    path.unlink()
    document.saveAs(str(tmp_path / "book.FCStd"))
    App.closeDocument(document.Name)
    result = api.rotor(tmp_path / "book.FCStd")
    assert static(result) == pytest.approx(1000 + 900j)
    assert "not used: 'Notes'" in " ".join(result.assumptions)


def test_a_unit_in_a_cells_format_counts(tmp_path):
    book = openpyxl.Workbook()
    for row in (["mass", "radius [mm]", "angle"], [1.125, 800, 0]):
        book.active.append(row)
    book.active["A2"].number_format = '0.0" g"'
    book.save(tmp_path / "book.xlsx")
    assert static(rotor(tmp_path / "book.xlsx")) == pytest.approx(900)


def test_what_cannot_be_read_names_its_cure(tmp_path, monkeypatch):
    (old := tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    with pytest.raises(BalancerError, match=r"old \.xls workbook.*Save it"):
        rotor(old)
    with pytest.raises(BalancerError, match="is damaged"):
        rotor(pack_ods(tmp_path / "cut.ods", "<t:table>"))
    write_xlsx(tmp_path / "book.xlsx", {"Data": MASSES}, 0, None)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(BalancerError, match="pip install openpyxl"):
        rotor(tmp_path / "book.xlsx")


def test_what_unpacks_past_a_limit_is_refused(tmp_path):
    repeated = (
        '<t:table><t:table-row t:number-rows-repeated="999999999"><t:table-cell '
        't:number-columns-repeated="9999"><x:p>1</x:p></t:table-cell></t:table-row></t:table>'
    )
    with zipfile.ZipFile(tmp_path / "merged.xlsx", "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", '<mergeCell ref="A1:XFD1048576"/>')
    for path in (
        pack_ods(tmp_path / "repeated.ods", repeated),
        pack_ods(tmp_path / "long.ods", " " * 17 * 1024**2),
        tmp_path / "merged.xlsx",
    ):
        with pytest.raises(BalancerError, match="past the limit"):
            rotor(path)
