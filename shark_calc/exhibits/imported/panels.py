"""What the figures of a run's details share."""

import textwrap
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.unavailable import unavailable_figure

SEX_STYLES = {
    "Female": (theme.VERMILION, "-", "o"),
    "Male": (theme.BLUE, "--", "s"),
    "Both sexes": (theme.INK, "-", "D"),
}
_TITLE_CHARACTERS = 84  # Across the page.


def detail(report: Report, run: str, name: str, **chosen: str) -> pd.DataFrame:
    """The rows that have the `chosen` values. It is empty if the run lacks that detail."""
    rows = report.fit(run).details.get(name, pd.DataFrame(columns=[*chosen]))
    for column, value in chosen.items():
        rows = rows[rows[column] == value]
    return rows


def lacking(what: str) -> FigureExhibit:
    return unavailable_figure(f"The run's files give no {what}.")


def panel_grid(
    titles: Sequence[str], across: str = "", **options: bool
) -> tuple[Figure, list[Axes]]:
    """A titled panel for each, in more columns the more there are. `across` labels the x axis."""
    count = len(titles)
    columns = 2 if count in (2, 4) else 3 if count <= 12 else 4 if count <= 24 else 5
    figure, panels = theme.new_figure(count, columns, **options)
    width = _TITLE_CHARACTERS // min(columns, count)
    for axes, title in zip(panels, titles, strict=True):
        lines = textwrap.fill(title, width, max_lines=6, placeholder="…")
        axes.set_title(theme.plain_text(lines), fontsize=9 if columns < 4 else 8)
        axes.locator_params(nbins=4)
        axes.tick_params(labelsize=8)
    for axes in panels[-columns:]:
        axes.set_xlabel(across)
    return figure, panels
