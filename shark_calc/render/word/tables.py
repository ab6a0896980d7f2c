"""An exhibit's table as a native Word table, with its spanners, fills and repeating header."""

from typing import Any

from shark_calc.exhibits.table_grid import TableCell, TextRun
from shark_calc.render.outline import Outline
from shark_calc.render.word.markup import GREY, TINT, bookmark_of, border, link, paragraph, run

_TWIPS_PER_POINT = 20
_LONGEST_UNBROKEN_ROWS = 20
_HEADINGS = {"heading", "spanner", "group"}


def _run(part: TextRun, cell: TableCell, size: str, outline: Outline) -> str:
    properties = [
        '<w:rStyle w:val="Hyperlink"/>' if "ref" in part else "",
        '<w:rStyle w:val="VerbatimChar"/>' if "code" in part else "",
        "<w:b/>" if "bold" in part or cell.role in _HEADINGS else "",
        "<w:i/>" if "italic" in part else "",
        f'<w:color w:val="{cell.color}"/>' if cell.color else "",
        size,
        '<w:vertAlign w:val="subscript"/>' if "sub" in part else "",
        '<w:vertAlign w:val="superscript"/>' if "sup" in part else "",
    ]
    if label := part.get("ref"):
        shown = run(outline.text(label), "".join(properties))
        return link(bookmark_of(outline.labels[label]), shown)
    return run(part["text"], "".join(properties))


def _words(cell: TableCell, outline: Outline, size: str = "") -> str:
    return "".join(_run(part, cell, size, outline) for part in cell.runs)


def _cell(
    cell: TableCell, table: dict[str, Any], outline: Outline, merged: bool, keep: bool
) -> str:
    width = sum(table["widths_pt"][cell.column : cell.column + cell.colspan])
    fill = cell.fill or (TINT if cell.role == "group" else "")
    ruled = cell.role == "spanner" and bool(cell.runs)
    properties = [
        f'<w:tcW w:w="{round(width * _TWIPS_PER_POINT)}" w:type="dxa"/>',
        f'<w:gridSpan w:val="{cell.colspan}"/>' if cell.colspan > 1 else "",
        f'<w:vMerge w:val="{"continue" if merged else "restart"}"/>' if cell.rowspan > 1 else "",
        f"<w:tcBorders>{border('bottom', 4, GREY)}</w:tcBorders>" if ruled else "",
        f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else "",
        '<w:vAlign w:val="bottom"/>' if cell.role in {"heading", "spanner"} else "",
    ]
    size = f'<w:sz w:val="{round(2 * table["size_pt"])}"/>'
    indent = round(table["indents_pt"][cell.column] * _TWIPS_PER_POINT)
    layout = "<w:keepNext/>" if keep else ""
    if indent:
        layout += f'<w:ind w:left="{indent}"/>'
    layout += f'<w:jc w:val="{cell.align}"/><w:rPr>{size}</w:rPr>'
    text = paragraph("TableText", "" if merged else _words(cell, outline, size), layout)
    return f"<w:tc><w:tcPr>{''.join(properties)}</w:tcPr>{text}</w:tc>"


def _rows(table: dict[str, Any], part: str, outline: Outline) -> str:
    rows = [[(TableCell(**cell), False) for cell in row] for row in table[part]]
    for top, row in enumerate(rows):  # Word wants a cell in each row that a tall cell covers.
        for cell, merged in row:
            for below in rows[top + 1 : top + (1 if merged else cell.rowspan)]:
                below.append((cell, True))
    xml, is_head = "", part == "head"
    for number, row in enumerate(rows, 1):
        follows = number < len(rows) or bool(table["notes"])
        short = len(rows) <= _LONGEST_UNBROKEN_ROWS
        keep = is_head or row[0][0].role == "group" or (follows and (short or number == len(rows)))
        row.sort(key=lambda pair: pair[0].column)
        cells = "".join(_cell(cell, table, outline, merged, keep) for cell, merged in row)
        header = "<w:tblHeader/>" if is_head else ""
        xml += f"<w:tr><w:trPr><w:cantSplit/>{header}</w:trPr>{cells}</w:tr>"
    return xml


def table_xml(table: dict[str, Any], outline: Outline) -> str:
    """The table, between its titles and its notes."""

    def lines(part: str, style: str) -> str:
        return "".join(paragraph(style, _words(TableCell(**cell), outline)) for cell in table[part])

    widths = [round(width * _TWIPS_PER_POINT) for width in table["widths_pt"]]
    margin = f'w:w="{round(0.35 * table["size_pt"] * _TWIPS_PER_POINT)}" w:type="dxa"'
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'{lines("titles", "TableCaption")}<w:tbl><w:tblPr><w:tblStyle w:val="Table"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar><w:left {margin}/><w:right {margin}/></w:tblCellMar>"
        f'<w:tblLook w:val="0020" w:firstRow="1"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>'
        f"{_rows(table, 'head', outline)}{_rows(table, 'body', outline)}</w:tbl>"
        f"{lines('notes', 'TableNote')}"
    )
