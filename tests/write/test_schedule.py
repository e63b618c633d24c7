import math

import openpyxl
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

from bimgeo.write.schedule import write_schedule
from bimgeo.write.schedule_tables import Sheet, Tables


def tables(result, folder, language="en"):
    write_schedule(result, language, folder / "schedule.xlsx")
    book = openpyxl.load_workbook(folder / "schedule.xlsx")
    assert not [cell for page in book for row in page.rows for cell in row if cell.data_type == "f"]
    rows = {page.title: list(page.values) for page in book}
    return {name: [dict(zip(own[0], row, strict=True)) for row in own[1:]] for name, own in rows.items()}


def test_numbers_are_numbers_and_agree_with_a_hand_calculation(site, tmp_path):
    site.pad("C1")
    site.pad("C2", at=(30, 0))
    site.load(support="C1", N=576)
    site.load(support="C2", N=1728)
    found = tables(site.check(), tmp_path)
    assert [(row["Status"], row["pk (kPa)"]) for row in found["Foundations"]] == [
        ("PASS", 130),
        ("FAIL", 330),
    ]
    assert [row["N (kN)"] for row in found["Loads"]] == [576, 1728]
    assert [row["Demand"] for row in found["Checks"] if row["Check"] == "bearing"] == [130, 330]
    assert found["Quantities"][-1]["Concrete (m³)"] == approx(2 * 2.4 * 2.4 * 0.6)
    assert found["Quantities"][-1]["Steel (kg)"] == approx(sum(row["Mass (kg)"] for row in found["Bars"]))
    assert found["Notes"][0]["Note"] == "FAIL"


def test_required_steel_is_not_called_a_pass_and_a_missing_load_shows(site, tmp_path):
    site.pad("C1")
    site.pad("C2", at=(30, 0))
    site.load(support="C1", N=576)
    found = tables(site.check(), tmp_path)
    assert {row["Status"] for row in found["Checks"] if row["Check"] == "bending"} == {"REQUIREMENT"}
    assert found["Foundations"][1]["Status"] == "INCOMPLETE"


@pytest.mark.parametrize("name", ["=1+1", "{=A1}", "@SUM(A1)", "<r><t>x</t></r>", "007", "柱 <b>&"])
def test_a_name_stays_the_text_that_it_is(site, tmp_path, name):
    site.footing([site.ifc.box(2.4, 2.4, 0.6)], name=name)
    site.column()
    site.load(N=576)
    assert tables(site.check(), tmp_path)["Foundations"][0]["Name"] == name


def test_in_chinese_every_heading_is_chinese_or_a_symbol(site, tmp_path):
    site.pad()
    site.load(N=576)
    found = tables(site.check(), tmp_path, "zh")
    assert list(found)[:3] == ["基础", "验算", "荷载"]
    latin = {key for rows in found.values() for key in rows[0] if key[0].isascii()}
    assert {key.split()[0] for key in latin} <= {
        "x",
        "y",
        "fa",
        "pk",
        "Ra",
        "N",
        "Vx",
        "Vy",
        "Mx",
        "My",
        "GlobalId",
    }


def written(monkeypatch, site, path, *sheets):
    site.pad()
    result = site.check()
    monkeypatch.setattr(Tables, "sheets", lambda self: sheets)
    write_schedule(result, "en", path)
    return openpyxl.load_workbook(path)


def test_another_reader_gets_back_every_awkward_cell(site, tmp_path, monkeypatch):
    texts = [" padded ", "two\nlines", "a\tb", "bell\x07", "nul\x00", "cr\r", "_x0041_", "]]>", "😀"]
    numbers = [0, -1.5, 1e-7, 1e21, 123456.789, None, math.nan, math.inf, 3]
    sheet = Sheet("Notes", {"Note": None, "N (kN)": 1}, zip(texts, numbers, strict=True))
    written(monkeypatch, site, tmp_path / "a.xlsx", sheet)
    rows = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()[1:]
    assert [row[0] for row in rows] == texts
    assert [row[1] for row in rows] == [*numbers[:5], "", "", "", 3]


def test_a_failure_is_coloured_a_long_note_has_room_and_a_sheet_may_be_empty(site, tmp_path, monkeypatch):
    notes = Sheet("Notes", {"Note": None, "N (kN)": 2}, [("FAIL", 1), ("PASS", 2), ("x" * 150, 3)])
    book = written(monkeypatch, site, tmp_path / "a.xlsx", notes, Sheet("Bars", {"Mark": None}, []))
    page = book["Notes"]
    assert [page[cell].fill.fgColor.rgb for cell in ("A2", "A3")] == ["FFF8CBAD", "00000000"]
    assert [page.row_dimensions[row].height for row in (3, 4)] == [None, 45]
    assert (page["B2"].number_format, page.dimensions, page.auto_filter.ref) == ("0.00", "A1:B4", "A1:B4")
    assert list(book["Bars"].values) == [("Mark",)]
