"""The jitters and the likelihood profiles that came with the imported runs."""

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.assessment.analyses.imported import PROFILE
from shark_calc.assessment.supplied_refits import SAME_OBJECTIVE
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.labels import as_math, symbol
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.unavailable import unavailable_figure

_CHI_SQUARE_95 = 1.92  # Half of it, with one degree of freedom.
_MATTERS = 0.01  # A component is drawn if it changes by this share of the total's change.
_NOT_COMPONENTS = ["parameter", "value", "run", "converged"]


def _jittered(report: Report) -> list[Reviewed]:
    runs = reviewed_runs(report, "diagnostics")
    return [run for run in runs if len(run.review.frames.get("jitters", ()))]


def jitter_sentence(report: Report) -> str:
    sentences = []
    for run in _jittered(report):
        change = run.review.frames["jitters"]["difference"]
        same, better = (change.abs() <= SAME_OBJECTIVE).sum(), (change < -SAME_OBJECTIVE).sum()
        sentences.append(
            f"Of the jitters of “{run.label}”, {same} of {len(change)} came back to its optimum, "
            f"within {SAME_OBJECTIVE}, and {better or 'none'} found a better one."
        )
    return " ".join(sentences) or "No jitter could be read."


def jitter_figure(report: Report) -> FigureExhibit:
    """Each jitter's objective, and the stock that goes with it."""
    if not (runs := _jittered(report)):
        return unavailable_figure("No jitter could be read.")
    figure, panels = theme.new_figure(2 * len(runs), 2, row_height=2.5)
    parts = []
    for n, run in enumerate(runs):
        rows = run.review.frames["jitters"].sort_values("difference", ignore_index=True)
        rows = rows.assign(rank=rows.index + 1, model=run.label)
        left, right = panels[2 * n : 2 * n + 2]
        for is_usable, points in rows.groupby(rows["fault"] == ""):
            marker, label = ("o", "Jitter") if is_usable else ("x", "Jitter that is not usable")
            left.plot(points["rank"], points["difference"], marker, color=theme.BLUE, label=label)
            right.plot(points["rank"], points["stock_ratio"], marker, color=theme.BLUE)
        own = run.fit.trajectory["stock_ratio"].iloc[-1]
        theme.reference_line(left, 0, "The run itself")
        theme.reference_line(right, own)
        left.set(title=theme.plain_text(run.label), ylabel="Objective less the run's")
        left.set_yscale("symlog", linthresh=1)
        left.set_ylim(min(-1, 2 * rows["difference"].min()), max(1, 2 * rows["difference"].max()))
        theme.thousands_axis(left)
        right.set(ylabel=f"{as_math(symbol([run.fit], 'stock_ratio'))} in {run.fit.last_year}")
        right.set_ylim(0, 1.1 * max(own, rows["stock_ratio"].max()))
        for axes in (left, right):
            axes.set_xlabel("Jitters, from the best")
            theme.year_axis(axes)
        parts += [rows, pd.DataFrame({"model": [run.label], "run": "itself", "stock_ratio": own})]
    theme.legend_below(figure, panels)
    return FigureExhibit(figure, jitter_sentence(report), stack(parts))


def profile_figure(report: Report) -> FigureExhibit:
    """A panel for each profile, with each component above its own least value."""
    profiles = [
        report.output(PROFILE, name).frames["profile"] for name in report.scenarios(PROFILE)
    ]
    figure, panels = theme.new_figure(len(profiles), 2, row_height=3)
    order: dict[str, int] = {}
    parts = [_draw_profile(axes, rows, order) for axes, rows in zip(panels, profiles, strict=True)]
    figure.supylabel("Change in minus the log likelihood")
    theme.legend_below(figure, panels)
    best = (rows.loc[rows["Total"].idxmin()] for rows in profiles)
    alt = " ".join(
        f"The objective is least where {x['parameter']} is {x['value']:g}." for x in best
    )
    return FigureExhibit(figure, alt, stack(parts))


def _draw_profile(axes: Axes, rows: pd.DataFrame, order: dict[str, int]) -> pd.DataFrame:
    """`order` keeps a component's style from panel to panel."""
    terms = rows.drop(columns=_NOT_COMPONENTS)
    change = terms - terms.min()
    change = change.loc[:, change.max() >= _MATTERS * change["Total"].max()]
    for name, values in change.drop(columns="Total").items():
        n = order.setdefault(str(name), len(order))
        colour, marker = theme.COLOURS[n % 6], theme.MARKERS[(n + 1) % 8]
        axes.plot(rows["value"], values, color=colour, marker=marker, linewidth=1, label=name)
    axes.plot(rows["value"], change["Total"], "o-", color=theme.INK, linewidth=2, label="Total")
    if not rows["converged"].all():
        bad = ~rows["converged"]
        axes.plot(
            rows["value"][bad], change["Total"][bad], "x", color="red", ms=9, label="Not usable"
        )
    theme.reference_line(axes, _CHI_SQUARE_95, "95% limit of the total")
    axes.set_xlabel(theme.plain_text(rows["parameter"].iloc[0]))
    return rows[_NOT_COMPONENTS].join(change).assign(limit_95=_CHI_SQUARE_95)
