"""What stands in an exhibit's place when a model cannot give it."""

import textwrap

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.table import build_table

_HEADING = "Not available"


def unavailable_table(reason: str) -> TableExhibit:
    return build_table([{_HEADING: reason}])


def unavailable_figure(reason: str) -> FigureExhibit:
    figure, (axes,) = theme.new_figure(row_height=0.8)
    say_in_panel(axes, reason, 90)
    return FigureExhibit(figure, reason, pd.DataFrame({_HEADING: [reason]}))


def say_in_panel(axes: Axes, reason: str, width: int) -> None:
    text = theme.plain_text(textwrap.fill(reason, width))
    axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes)
    axes.set_axis_off()
