"""How the stock's present status moves from one run to the next."""

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.labels import as_math, as_text, estimate_word, symbol
from shark_calc.exhibits.models.runs import Runs, find_runs, intervals
from shark_calc.exhibits.report import Report


def comparison_figure(
    report: Report,
    runs: Runs,
    *,
    joined: bool = False,
    level: float = 0.8,
    measure: str | None = None,
) -> FigureExhibit:
    """The last year's depletion and F/Fmsy in each run. `joined` runs are steps from the last.

    If a model gives no depletion, stock size is set against its MSY level instead.
    """
    fits = [run.fit for run in find_runs(report, runs)]
    size = "depletion" if all("depletion" in fit.trajectory for fit in fits) else "stock_ratio"
    names = {quantity: symbol(fits, quantity, measure) for quantity in (size, "f_ratio")}
    figure, panels = theme.new_figure(2, 2, row_height=0.9 + 0.28 * len(fits), sharey=True)
    labels, rows, parts = [fit.label for fit in fits], range(len(fits)), {}
    year = (
        fits[0].last_year if len({fit.last_year for fit in fits}) == 1 else "each run's last year"
    )
    for axes, (quantity, name) in zip(panels, names.items(), strict=True):
        now = pd.DataFrame([intervals(fit, quantity, level).iloc[-1] for fit in fits], labels)
        axes.hlines(rows, now["lower"], now["upper"], color=theme.BLUE, alpha=0.45, linewidth=4)
        axes.plot(now["median"], rows, "o-" if joined else "o", color=theme.INK, linewidth=0.8)
        axes.set(xlabel=f"{as_math(name)} in {year}", xlim=(0, None))
        axes.grid(axis="x")
        parts[quantity] = now.drop(columns="year")
    panels[1].axvline(1, color=theme.GREY, linestyle="--", linewidth=0.9)
    panels[0].set_yticks(rows, map(theme.plain_text, labels))
    panels[0].set_ylim(len(fits) - 0.5, -0.5)
    stock, f_ratio = parts[size]["median"], parts["f_ratio"]["median"]
    centre, (stock_words, f_words) = estimate_word(fits), map(as_text, names.values())
    alt = (
        f"{centre.capitalize()} {stock_words} lies between {stock.min():.2f} and "
        f"{stock.max():.2f}, and {centre} {f_words} between {f_ratio.min():.2f} and "
        f"{f_ratio.max():.2f}."
    )
    if joined and len(fits) > 1:
        alt += f" The largest step in {stock_words} is: {stock.diff().abs().idxmax()}."
    data = pd.concat(parts, names=["quantity", "run"]).reset_index()
    return FigureExhibit(figure, alt, name_limits(data, level))
