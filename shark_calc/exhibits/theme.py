"""The one look of every figure."""

import re
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, MaxNLocator, ScalarFormatter

from shark_calc.exhibits.fonts import FAMILY, STYLES, text_font
from shark_calc.exhibits.lettering import add_fallback_fonts
from shark_calc.exhibits.numbers import format_number

# Okabe and Ito's palette, which stays distinct under the common colour-vision deficiencies.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, INK, YELLOW = "#CC79A7", "#56B4E9", "#222222", "#F0E442"
GREY, RULE = "#6B6B6B", "#DDDDDD"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK, GREY)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
LINE_STYLES = ("-", "--", "-.", ":")
BAND_ALPHA = 0.2
TEXT_WIDTH_INCHES, TALLEST_INCHES = 6.5, 7.6
_ONE_PANEL_INCHES = 3.2

_STYLE: dict[Any, Any] = {
    "font.family": [FAMILY, "DejaVu Sans"],
    "font.size": 9.5,
    "mathtext.fontset": "custom",
    "mathtext.rm": FAMILY,
    "mathtext.sf": FAMILY,
    "mathtext.cal": FAMILY,
    "mathtext.it": f"{FAMILY}:italic",
    "mathtext.bf": f"{FAMILY}:bold",
    "mathtext.bfit": f"{FAMILY}:italic:bold",
    "mathtext.fallback": "stixsans",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "figure.dpi": 100,  # Quarto sets its own, by format
    "figure.labelsize": 9.5,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.5,
    "lines.markersize": 3.5,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
}
for _style in STYLES:
    fontManager.addfont(text_font(_style))
# The book's bold is semibold. Unless told so, Matplotlib warns of it.
fontManager.ttflist += [
    replace(font, weight=700)
    for font in fontManager.ttflist
    if (font.name, font.weight) == (FAMILY, 600)
]


class _Ticks(ScalarFormatter):
    """Writes 1e6 as a power of ten. Matplotlib's own option sets every tick as slow mathematics."""

    def get_offset(self) -> str:
        return re.sub(r"^1e(.+)", r"×$10^{\1}$", super().get_offset())


class TextWidthFigure(Figure):
    """A figure whose layout keeps its labels inside it, so that it is saved at its own size."""

    def draw(self, renderer: Any) -> None:
        with _own_mathematics():
            super().draw(renderer)

    def get_tightbbox(self, *arguments: Any, **options: Any) -> Any:
        with _own_mathematics():
            return super().get_tightbbox(*arguments, **options)


def _own_mathematics() -> AbstractContextManager[None]:
    """Matplotlib looks these fonts up as it draws, when a notebook has its own style again."""
    fonts = {key: value for key, value in _STYLE.items() if key.startswith("mathtext.")}
    return nullcontext() if _is_in_chapter else mpl.rc_context(fonts)


_is_in_chapter = False


def start_chapter_style(width_in: float | None = None, height_in: float | None = None) -> None:
    """The house style and nothing else, which the chapter's own settings may then change."""
    global _is_in_chapter
    _is_in_chapter = True
    mpl.rcdefaults()
    mpl.rcParams.update(_STYLE)
    mpl.rcParams["figure.figsize"] = (width_in or TEXT_WIDTH_INCHES, height_in or _ONE_PANEL_INCHES)


def new_figure(
    panels: int = 1,
    columns: int = 1,
    *,
    row_height: float | None = None,
    sharex: bool = False,
    sharey: bool = False,
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the text, and its panels in reading order."""
    if not _is_in_chapter:
        mpl.rcParams.update(_STYLE)
    columns = min(columns, panels)
    rows = -(-panels // columns)
    height = rows * (
        row_height or (_ONE_PANEL_INCHES if panels == 1 else 2.6 if rows == 1 else 1.9)
    )
    size = (TEXT_WIDTH_INCHES, min(height, TALLEST_INCHES))
    figure = TextWidthFigure(figsize=size, layout="constrained")
    axes = list(figure.subplots(rows, columns, sharex=sharex, sharey=sharey, squeeze=False).flat)
    for panel in axes:
        panel.xaxis.set_major_formatter(_Ticks())
        panel.yaxis.set_major_formatter(_Ticks())
    for spare in range(panels, len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    return figure, axes[:panels]


def year_axis(axes: Axes) -> None:
    """Whole years (or ages) along the bottom."""
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def thousands_axis(axes: Axes) -> None:
    """Thousands separators up the side, in place of an offset such as 1e6."""
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, ",.10g")))


def reference_line(axes: Axes, level: float, label: str | None = None) -> None:
    axes.axhline(level, color=GREY, linestyle="--", linewidth=0.9, label=label)


def legend_below(figure: Figure, axes: Sequence[Axes], columns: int = 4) -> None:
    """One legend under the panels, where it can cover no data, in as many `columns` as fit."""
    entries = {
        label: handle
        for panel in axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    for count in range(columns, 0, -1):
        legend = figure.legend(entries.values(), entries, loc="outside lower center", ncols=count)
        add_fallback_fonts(figure)
        if count == 1 or legend.get_window_extent().width <= figure.bbox.width:
            return
        legend.remove()


def plain_text(text: str) -> str:
    """A user's words as a label. Matplotlib reads `$...$` as mathematics, and hides `_name`."""
    if text.startswith("_"):
        text = f"\u200b{text}"
    return text.replace("$", r"\$")
