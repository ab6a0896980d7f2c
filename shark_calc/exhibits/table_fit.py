"""Column widths, type size and orientation at which a table fits the page without overlap."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from fontTools.ttLib import TTFont

from shark_calc.arrays import FloatArray
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.fonts import text_font
from shark_calc.exhibits.table_grid import TableCell, TableGrid

PORTRAIT_PT, LANDSCAPE_PT = 468.0, 676.0
_PADDING_EM = 1.1
_SIZES_PT = (9.5, 9.0, 8.5, 8.0, 7.5, 7.0, 6.5, 6.0)
_SMALLEST_PORTRAIT_PT = 7.5
_WRAPPED_EM = 11.0
"""A column of sentences is not squeezed below this width."""
_LONGEST_WORD = 24
_MARK = "[\u0300-\u036f\u0e31\u0e33-\u0e3a\u0e47-\u0e4e]"
"""Accents and Thai vowels, which cannot be parted from their letter."""
_MOST_STRETCH = 1.8
_INDENT_EM = 0.9
"""Keeps words clear of the right-aligned numbers before them."""
_SHARES = 40


@dataclass(frozen=True)
class TableFit:
    """How a table is set."""

    size_pt: float
    landscape: bool
    widths_pt: list[float]
    indents_pt: list[float]


@cache
def _advances(weight: str) -> dict[str, float]:
    with text_font(weight).open("rb") as f:
        font = TTFont(f)
        em = font["head"].unitsPerEm
        return {chr(code): font["hmtx"][name][0] / em for code, name in font.getBestCmap().items()}


def _allow_breaks(grid: TableGrid) -> None:
    """Let file names and hashes wrap, by putting zero-width spaces into very long words."""

    def loosen(word: re.Match[str]) -> str:
        return "\u200b".join(re.findall(rf"[^/_-]{{1,16}}{_MARK}*[/_-]?|[/_-]", word[0]))

    for cell in (cell for row in grid.head + grid.body for cell in row):
        for run in cell.runs:
            run["text"] = re.sub(rf"\S{{{_LONGEST_WORD},}}", loosen, run["text"])


def _extent_em(cell: TableCell) -> tuple[float, float]:
    """The narrowest width at which a cell reads well, and the width at which it does not wrap."""
    bold = cell.role not in {"data", "stub"} or any(run.get("bold") for run in cell.runs)
    advances = _advances("Semibold" if bold else "Regular")
    monospaced = any(run.get("code") for run in cell.runs)

    def widest(separators: str) -> float:
        return max(
            sum(0.6 if monospaced else advances.get(letter, 1.0) for letter in part)
            for part in re.split(separators, cell.text)
        )

    word, line = widest("[ \n\u200b]"), widest("\n")
    if cell.role in {"heading", "spanner"}:
        least = max(word, min(line / 3, _WRAPPED_EM))
        return least + _PADDING_EM, max(least, min(line, _WRAPPED_EM)) + _PADDING_EM
    return max(word, min(line, _WRAPPED_EM)) + _PADDING_EM, line + _PADDING_EM


def _column_extents_em(grid: TableGrid) -> FloatArray:
    extents = np.zeros((2, grid.columns))
    cells = (cell for row in grid.head + grid.body for cell in row if cell.role != "group")
    for cell in sorted(cells, key=lambda cell: cell.colspan):
        spanned = extents[:, cell.column : cell.column + cell.colspan]
        lacking = np.maximum(np.array(_extent_em(cell)) - spanned.sum(axis=1), 0)
        spanned += lacking[:, None] / cell.colspan
    extents[1] = extents.max(axis=0)
    return extents


def _indents_em(grid: TableGrid) -> FloatArray:
    aligns = {cell.column: cell.align for row in grid.body for cell in row if cell.colspan == 1}
    pairs = ((aligns.get(column - 1), aligns.get(column)) for column in range(grid.columns))
    return np.array([_INDENT_EM if pair == ("right", "left") else 0.0 for pair in pairs])


def _wrapped_widths_em(
    grid: TableGrid, least: FloatArray, natural: FloatArray, room: float
) -> FloatArray:
    """Hand out the spare room in shares, each to the column where it saves the most lines."""
    lengths = np.zeros((len(grid.body), grid.columns))
    for number, row in enumerate(grid.body):
        for cell in row:
            if cell.colspan == 1:
                lengths[number, cell.column] = _extent_em(cell)[1]
    widths, share = least, (room - least.sum()) / _SHARES
    for _ in range(_SHARES):
        trials = widths + share * np.eye(grid.columns)
        # A high power stands for each row's tallest cell, and still sees the next tallest.
        lines = (np.maximum(lengths / trials[:, None], 1) ** 4).sum(axis=2) ** 0.25
        widths = trials[np.where(widths < natural, lines.sum(axis=1), np.inf).argmin()]
    return widths


def fit(grid: TableGrid, wide: bool) -> TableFit:
    """Choose the largest type that fits, turning the page only when the table needs it.

    A table marked `wide` turns as soon as it would have to shrink or wrap; any other stays
    upright down to 7.5 pt.
    """
    _allow_breaks(grid)
    indents = _indents_em(grid)
    least, natural = _column_extents_em(grid) + indents
    upright = [size for size in _SIZES_PT if size >= _SMALLEST_PORTRAIT_PT]
    if wide:
        upright = [size for size in upright[:3] if natural.sum() * size <= PORTRAIT_PT]
    choices = [(size, PORTRAIT_PT) for size in upright] + [(s, LANDSCAPE_PT) for s in _SIZES_PT]
    for size, page in choices:
        room = page / size
        if natural.sum() <= room:
            # The eye loses its row in a table that is stretched across the page.
            width = min(room, max(natural.sum() * _MOST_STRETCH, room / 2))
            widths = natural + (width - natural.sum()) / grid.columns
        elif least.sum() <= room and size < _SIZES_PT[0]:
            widths = _wrapped_widths_em(grid, least, natural, room)
        else:
            continue
        return TableFit(
            size, page == LANDSCAPE_PT, *np.round([widths * size, indents * size], 1).tolist()
        )
    raise SharkCalcError(
        f"A table of {grid.columns} columns does not fit a landscape page even in "
        f"{_SIZES_PT[-1]:g} pt type. Split it, or swap its rows and columns."
    )
