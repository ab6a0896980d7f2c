"""The HTML of a table that an author has styled, made ready for `table_grid` to read."""

import html
import re
from typing import Any

from matplotlib.colors import to_hex, to_rgba

_TAGS_OF_THE_GRID = {
    *("table", "colgroup", "col", "thead", "tbody", "tfoot", "tr", "th", "td"),
    *("div", "span", "p", "br", "wbr", "b", "strong", "i", "em", "sub", "sup", "code"),
}
_TAG_NAMES = {"img": "images", "svg": "drawings", "a": "links", "math": "mathematics"}
_STYLES_BEYOND = {
    "bars": r"<(?:div|span)\b[^>]*background|<\w[^>]*gradient\(",
    "struck or underlined text": r"<\w[^>]*text-decoration[\w-]*:[^;>]*(?:line-through|underline)",
}
_COLOUR = re.compile(r"(?<=color:)\s*(#[0-9a-f]{8}\b|#[0-9a-f]{4}\b|rgba?\([^)]*\)|none)", re.I)
_NUMBER = re.compile(r"[<>(]?[-−+$€£]*\.?\d[^A-Za-z]*(e[-+]\d+)?|nan|–|")


def beyond_the_grid(table: str) -> list[str]:
    """What a table holds that the house style cannot set, in words."""
    inside = table[table.find("<table") : table.rfind("</table>")]
    tags = set(re.findall(r"<([a-z][\w-]*)", inside.lower())) - _TAGS_OF_THE_GRID
    named = [words for tag, words in _TAG_NAMES.items() if tag in tags]
    styled = [words for words, style in _STYLES_BEYOND.items() if re.search(style, inside)]
    nested = ["another table"] if inside.count("<table") > 1 else []
    return named + styled + nested or [f"<{tag}>" for tag in sorted(tags)]


def _on_white(colour: re.Match[str]) -> str:
    if colour[1].lower().startswith("rgb"):
        parts = re.findall(r"([\d.]+)(%?)", colour[1])
        shares = [
            min(float(number) / (100 if percent else full), 1)
            for (number, percent), full in zip(parts, (255, 255, 255, 1), strict=False)
        ]
        red, green, blue, alpha = [*shares, 1, 1, 1, 1][:4]
    else:
        red, green, blue, alpha = to_rgba(colour[1])
    red, green, blue = (1 - alpha * (1 - share) for share in (red, green, blue))
    return to_hex((red, green, blue))


def with_solid_colours(table: str) -> str:
    """Each cell's colours as they look on white paper, since Word has no transparent fill."""
    return re.sub(r"<t[dh]\b[^>]*>", lambda tag: _COLOUR.sub(_on_white, tag[0]), table)


def from_styler(styler: Any) -> str:
    """A pandas `Styler`, with each cell's style on the cell and its numbers to the right."""
    every = 10**9
    sheet, _, table = styler.to_html(max_rows=every, max_columns=every).partition("<table")
    styles: dict[str, str] = {}
    for selectors, declarations in re.findall(r"([^{}]*)\{([^{}]*)\}", sheet):
        for name in re.findall(r"#([\w-]+)\s*(?:,|$)", selectors):
            styles[name] = styles.get(name, "") + " ".join(declarations.split())
    cells = re.findall(r'<td [^>]*class="data row\d+ (col\d+)[^>]*>(.*?)</td>', table)
    worded = {column for column, text in cells if not _NUMBER.fullmatch(text.strip())}

    def restyle(tag: re.Match[str]) -> str:
        name = re.search(r'id="([^"]*)"', tag[0])
        column = re.search(r'class="(?:data|col_heading) \w+ (col\d+)', tag[0])
        style = styles.get(name[1], "") if name else ""
        if "colspan" in tag[0]:
            return f'{tag[0][:3]} class="gt_column_spanner_outer gt_center" ' + re.sub(
                r'class="[^"]*"', f'style="{html.escape(style)}"', tag[0][4:]
            )
        align = "right" if column and column[1] not in worded else "left"
        return f'{tag[0][:-1]} style="text-align: {align}; {html.escape(style)}">'

    table = re.sub(r"<t[dh] [^>]*>", restyle, table)
    title = r'<tr><td class="gt_heading">\1</td></tr>'
    return "<table" + re.sub(r"<caption>(.*?)</caption>", title, table, flags=re.DOTALL)
