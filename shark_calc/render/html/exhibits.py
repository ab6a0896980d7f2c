"""Tables and figures as HTML."""

from html import escape
from typing import Any

from shark_calc.exhibits.inline import as_attributes
from shark_calc.exhibits.table_grid import TableCell, TextRun
from shark_calc.render.html.searchable import searchable_html
from shark_calc.render.outline import Outline

_TAGS = {"bold": "b", "italic": "i", "sub": "sub", "sup": "sup", "code": "code"}
_SCOPES = {"heading": "col", "spanner": "colgroup", "stub": "row", "group": "rowgroup"}
_TEXT_WIDTH_PT, _TEXT_WIDTH_REM = 468, 48
_SENTENCE_LENGTH = 30
_SMALLEST_NARROW_PT = 9


def _run(run: TextRun, outline: Outline) -> str:
    if label := run.get("ref"):
        return f'<a href="#{label}">{escape(outline.text(label))}</a>'
    text = escape(run["text"]).replace("\n", "<br>").replace("\u200b", "<wbr>")
    for flag, tag in _TAGS.items():
        text = f"<{tag}>{text}</{tag}>" if run.get(flag) else text
    return text


def _words(cell: TableCell, outline: Outline) -> str:
    return "".join(_run(run, outline) for run in cell.runs)


def _with_note(
    words: str, cell: TableCell, phrases: list[str], reasons_given: set[int | None]
) -> str:
    """A marked cell as a button that opens its note."""
    facts = {name: phrases[at] for name, at in cell.facts.items()}
    attributes = as_attributes(facts, "data-")
    if facts.get("status") == "transcribed":
        # A table may have hundreds, whose notes say the same. The keyboard stops at the first.
        if cell.facts.get("reason") in reasons_given:
            attributes += ' tabindex="-1"'
        reasons_given.add(cell.facts.get("reason"))
    return f'<button type="button" class="computed"{attributes}>{words}</button>'


def _cell(cell: TableCell, words: str) -> str:
    is_header = cell.role in _SCOPES and cell.runs
    classes: list[str] = [cell.role] if is_header else []
    if cell.align != "left":
        classes.append(cell.align)
    if len(cell.text) > _SENTENCE_LENGTH and cell.role != "heading":
        classes.append("sentence")
    colours = {"background": cell.fill, "color": cell.color}
    attributes = {
        "class": " ".join(classes),
        "scope": is_header and _SCOPES[cell.role],
        "colspan": cell.colspan > 1 and cell.colspan,
        "rowspan": cell.rowspan > 1 and cell.rowspan,
        "style": ";".join(f"{name}:#{value}" for name, value in colours.items() if value),
    }
    tag = "th" if is_header else "td"
    written = "".join(f' {name}="{value}"' for name, value in attributes.items() if value)
    return f"<{tag}{written}>{words}</{tag}>"


def _table(table: dict[str, Any], label: str, outline: Outline) -> str:
    reasons_given: set[int | None] = set()

    def written(cell: TableCell) -> str:
        words = _words(cell, outline)
        if cell.facts and words:
            words = _with_note(words, cell, table["phrases"], reasons_given)
        return _cell(cell, words)

    def rows(part: str) -> list[str]:
        cells = ("".join(written(TableCell(**cell)) for cell in row) for row in table[part])
        return [f"<tr>{row}</tr>\n" for row in cells]

    def lines(part: str) -> str:
        return "".join(
            f'<p class="note">{_words(TableCell(**c), outline)}</p>' for c in table[part]
        )

    body = "".join(
        f"</tbody><tbody>{row}" if number and cells[0].get("role") == "group" else row
        for number, (cells, row) in enumerate(zip(table["body"], rows("body"), strict=True))
    )
    wide = " wide" if table["landscape"] or table["size_pt"] < _SMALLEST_NARROW_PT else ""
    name = f' aria-label="{escape(outline.text(label))}"' if label else ""
    if (share := sum(table["widths_pt"]) / _TEXT_WIDTH_PT) < 1 and not wide:
        name += f' style="width:min(100%,{share * _TEXT_WIDTH_REM:.0f}rem)"'
    return (
        f'{lines("titles")}<div class="scroll{wide}"><table{name}>'
        f"<thead>{''.join(rows('head'))}</thead><tbody>{body}</tbody></table></div>{lines('notes')}"
    )


def exhibit_html(exhibit: dict[str, Any], label: str, address: str, outline: Outline) -> str:
    """An exhibit and the link to its data. `address` is where its files are, less the suffix."""
    if exhibit["kind"] == "table":
        shown = _table(exhibit, label, outline)
    elif exhibit["kind"] == "searchable":
        shown = searchable_html(exhibit, address, outline)
    else:
        shown = ""  # The filter has placed the picture.
    if not exhibit["has_data"]:
        return shown
    of = f" of {outline.text(label)}" if label else ""
    return f'{shown}\n<p class="download"><a href="{address}.csv" download>Data{of} (CSV)</a></p>'
