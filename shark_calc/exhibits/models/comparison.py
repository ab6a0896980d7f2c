"""How the stock's present status moves from one run to the next."""

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import Runs, axis_label, find_runs, plain_label
from shark_calc.exhibits.report import Report


def comparison_figure(
    report: Report, runs: Runs, *, joined: bool = False, level: float = 0.8, measure: str = "B"
) -> FigureExhibit:
    """The last year's B/K and F/Fmsy in each run. `joined` runs are steps, each from the last."""
    found = find_runs(report, runs)
    figure, panels = theme.new_figure(2, 2, row_height=0.9 + 0.28 * len(found), sharey=True)
    labels, parts = [run.label for run in found], {}
    for axes, quantity in zip(panels, ("depletion", "f_ratio"), strict=True):
        now = pd.DataFrame([run.intervals(quantity, level).iloc[-1] for run in found], labels)
        rows = range(len(found))
        axes.hlines(rows, now["lower"], now["upper"], color=theme.BLUE, alpha=0.45, linewidth=4)
        axes.plot(now["median"], rows, "o-" if joined else "o", color=theme.INK, linewidth=0.8)
        axes.set(xlabel=f"{axis_label(quantity, measure)} in {found[0].last_year}", xlim=(0, None))
        axes.grid(axis="x")
        parts[quantity] = now.drop(columns="year")
    panels[1].axvline(1, color=theme.GREY, linestyle="--", linewidth=0.9)
    panels[0].set_yticks(range(len(found)), map(theme.plain_text, labels))
    panels[0].set_ylim(len(found) - 0.5, -0.5)
    depletion, f_ratio = parts["depletion"]["median"], parts["f_ratio"]["median"]
    words = plain_label("depletion", measure)
    alt = (
        f"Median {words} lies between {depletion.min():.2f} and {depletion.max():.2f}, and median "
        f"F/Fmsy between {f_ratio.min():.2f} and {f_ratio.max():.2f}."
    )
    if joined and len(found) > 1:
        alt += f" The largest step in {words} is: {depletion.diff().abs().idxmax()}."
    data = pd.concat(parts, names=["quantity", "run"]).reset_index()
    return FigureExhibit(figure, alt, name_limits(data, level))
