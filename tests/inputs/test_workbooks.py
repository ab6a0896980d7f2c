"""Workbooks that are small on disk and vast when opened, and files that cannot be read."""

import io
import time
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.reading import grids

SHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{}</worksheet>'
)
TEXT = '<c r="{}" t="inlineStr"><is><t>{}</t></is></c>'
HEADER = TEXT.format("A1", "year") + TEXT.format("B1", "catch")
VALUES = '<row r="2"><c r="A2"><v>2001</v></c><c r="B2"><v>150</v></c></row>'


def workbook(rows, header=HEADER, shared=""):
    Workbook().save(empty := io.BytesIO())
    with zipfile.ZipFile(empty) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    data = f'<sheetData><row r="1">{header}</row>{rows}</sheetData>'
    parts["xl/worksheets/sheet1.xml"] = SHEET.format(data)
    parts["xl/sharedStrings.xml"] = SHEET.replace("worksheet", "sst").format(shared)
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", listed)
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as copy:
        for name, text in parts.items():
            copy.writestr(name, text)
    return saved.getvalue()


def rows_of(cell, last):
    return "".join(f'<row r="{n}">{cell.format(n)}</row>' for n in range(3, last))


@pytest.mark.parametrize("cell", ['<c r="XFD{}" s="0"/>', '<c s="0" r="XFD{}" t="n"></c>', ""])
def test_far_cells_that_hold_only_formatting_cost_little(read_text, cell):
    content, start = workbook(VALUES + rows_of(cell, 200_000)), time.process_time()
    assert read_text(content, "catch")[0]["catch"].tolist() == [150]
    assert time.process_time() - start < 10


def test_a_cell_with_no_address_keeps_its_place_after_an_empty_one(read_text):
    header = TEXT.format("A1", "year") + TEXT.format("C1", "catch")
    row = '<row r="2"><c r="A2"><v>2001</v></c><c r="B2" s="0"/><c><v>150</v></c></row>'
    assert read_text(workbook(row, header), "catch")[0]["catch"].tolist() == [150]


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: workbook(rows_of('<c r="XFD{}"><v>1</v></c>', 20_000)), "too far to the right"),
        (lambda: workbook(VALUES.replace('2"', '2000000000"')), "too far down"),
        (
            lambda: workbook(
                rows_of('<c r="A{}"><v>2001</v></c>', 5_000), HEADER + TEXT.format("XFD1", "x")
            ),
            'reaches column 16,384, "x"',
        ),
        (
            lambda: workbook(
                rows_of('<c r="A{}" t="s"><v>0</v></c>', 200_000),
                shared=f"<si><t>{'a' * 30_000}</t></si>",
            ),
            "over 250 MB of text",
        ),
        (lambda: workbook(VALUES, shared="<si/>" * 2_000_001), "stores 2,000,001 texts"),
    ],
)
def test_what_would_fill_the_memory_is_refused_with_its_cause(read_text, make, said):
    content, start = make(), time.process_time()
    with pytest.raises(InputError, match=said):
        read_text(content, "catch")
    assert time.process_time() - start < 10


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_a_lack_of_memory_is_not_blamed_on_the_workbook(read_text, monkeypatch):
    monkeypatch.setattr(grids, "read_workbook", raising(MemoryError()))
    with pytest.raises(InputError, match="too little memory"):
        read_text(workbook(VALUES), "catch")


def test_a_file_that_excel_holds_open_is_to_be_closed(tmp_path, monkeypatch):
    (tmp_path / "catch.xlsx").touch()
    monkeypatch.setattr(Path, "read_bytes", raising(PermissionError(13, "Permission denied")))
    with pytest.raises(InputError, match="close the file"):
        grids.read_bytes(tmp_path / "catch.xlsx", "catch.xlsx")
