"""Stock status across models: the table, the Kobe plot and the history."""

import textwrap
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.review.sentences import span
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.sections.status import Settings

_STOCK_AXIS, _F_AXIS = r"$B/B_\mathrm{MSY}$", r"$F/F_\mathrm{MSY}$"
_RATIOS = ["stock_ratio", "f_ratio"]
_DRAWS_SHOWN = 300
_LINEAR_UP_TO = 8
_ENDS: dict[str, Any] = {"color": theme.INK, "clip_on": False, "zorder": 4}


def status_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    settings, chosen = report.project.section(Settings), reviewed_runs(report, "status", runs)
    rows = [
        {
            "Model": run.label,
            ("B/B_{MSY}", "Estimate"): run.value("stock_ratio//estimate", ".2f"),
            ("B/B_{MSY}", "80% interval"): _interval(run, "stock_ratio"),
            ("F/F_{MSY}", "Estimate"): run.value("f_ratio//estimate", "3s"),
            ("F/F_{MSY}", "80% interval"): _interval(run, "f_ratio"),
            ("Probability", "Below B_{MSY}"): run.value("below_bmsy//probability", ".2f"),
            ("Probability", "Overfished"): run.value("overfished//probability", ".2f"),
            ("Probability", "Overfishing"): run.value("overfishing//probability", ".2f"),
        }
        for run in chosen
    ]
    period = "the last year" if settings.f_years == 1 else f"the last {settings.f_years} years"
    note = (
        f"Overfished: below {chosen[0].value('minimum_stock_size//value', '.2f')} B_{{MSY}}. "
        f"Overfishing: mean F over {period} above {settings.f_limit:g} F_{{MSY}}. "
        f"{measures_note(chosen)} Intervals and probabilities come from "
        f"{len(chosen[0].review.frames['draws']):,} draws."
    )
    return build_table(rows, notes=[note])


def measures_note(runs: Sequence[Reviewed]) -> str:
    """What the estimates and the stock size are, for the models among these runs."""
    models = {run.name.split("/")[0] for run in runs}
    note = "Estimates are posterior medians"
    note += ", but modes in the catch-free model." if "catch_free" in models else "."
    if models & {"catch_free", "age_structured"}:
        note += " In the models with ages, B is spawning biomass."
    return note


def kobe_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    chosen = reviewed_runs(report, "status", runs)
    columns, height = (3, 2.1) if len(chosen) > 4 else (2, 2.7 if len(chosen) > 1 else 3.8)
    figure, panels = theme.new_figure(len(chosen), columns, row_height=height)
    drawn = []
    for run, axes in zip(chosen, panels, strict=True):
        path, draws = run.model.frames["trajectory"], run.review.frames["draws"]
        shown = draws.iloc[:: max(len(draws) // _DRAWS_SHOWN, 1)]
        axes.plot(*_xy(shown), ".", color=theme.BLUE, alpha=0.35, mew=0, label="Last year's draws")
        axes.plot(*_xy(path), "-", color=theme.INK, linewidth=0.9, label="Path of the estimate")
        axes.plot(*_xy(path[:1]), "s", **_ENDS, mfc="white", ms=6, label="First year")
        axes.plot(*_xy(path[-1:]), "o", **_ENDS, mec="white", ms=7, label="Last year")
        title = textwrap.fill(run.label, 72 // min(columns, len(chosen)), break_on_hyphens=False)
        axes.set(title=theme.plain_text(title), xlabel=_STOCK_AXIS, ylabel=_F_AXIS)
        _quadrants(axes, pd.concat([path, draws.quantile([0.98])]))
        shares = _quadrant_shares(axes, draws)
        threshold = run.review.number("minimum_stock_size")
        axes.axvline(threshold, color=theme.INK, ls=":", lw=0.9, label="Minimum stock size")
        parts = {
            "path of the estimate": path[["year", *_RATIOS]],
            "draw": shown[_RATIOS].assign(year=path["year"].max()),
            "minimum stock size": pd.DataFrame({"stock_ratio": [threshold]}),
            "quadrant": shares,
        }
        drawn.append(stack_parts(parts).assign(model=run.label))

    theme.legend_below(figure, panels, 3)
    alt = " ".join(
        f"{run.label}: {run.value('kobe_red//probability', '.0%')} of the last year's draws are "
        f"below Bmsy and above Fmsy, and {run.value('kobe_green//probability', '.0%')} are neither."
        for run in chosen
    )
    paths = stack(_history(run, has_band=False) for run in chosen)
    return FigureExhibit(figure, alt, paths, drawn=stack(drawn))


def status_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    """Each run's history against MSY levels. A model has one colour, and its first run a band."""
    chosen = reviewed_runs(report, "status", runs)
    figure, panels = theme.new_figure(2, 2, row_height=3.0 + 0.1 * len(chosen))
    models = [run.name.split("/")[0] for run in chosen]
    histories = [_history(run, models.index(models[n]) == n) for n, run in enumerate(chosen)]
    paths = stack(histories)
    for axes, name, label in zip(panels, _RATIOS, (_STOCK_AXIS, _F_AXIS), strict=True):
        for position, (model, run, path) in enumerate(zip(models, chosen, histories, strict=True)):
            colour = theme.COLOURS[list(dict.fromkeys(models)).index(model)]
            earlier = models[:position].count(model)
            line: dict[str, Any] = {"color": colour, "label": theme.plain_text(run.label)}
            axes.plot(path["year"], path[name], theme.LINE_STYLES[earlier % 4], **line)
            if not earlier:
                band = path["year"], path[f"{name}_lower_80"], path[f"{name}_upper_80"]
                axes.fill_between(*band, color=colour, alpha=0.12, lw=0)
        theme.reference_line(axes, 1)
        theme.year_axis(axes)
        axes.set_ylabel(label)
        axes.set_ylim(bottom=0)
    _compress_if_large(panels[1], paths["f_ratio"].max())
    theme.legend_below(figure, panels, 2)
    ends = paths.groupby("model").last()
    alt = (
        f"In {ends['year'].max()} the models put the stock at {span(ends['stock_ratio'])} times "
        f"its MSY level, and fishing mortality at {span(ends['f_ratio'])} times Fmsy."
    )
    return FigureExhibit(figure, alt, paths)


def _interval(run: Reviewed, quantity: str) -> str:
    return "–".join(str(run.value(f"{quantity}//{end}", "2s")) for end in ("lower", "upper"))


def _xy(frame: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    return frame["stock_ratio"], frame["f_ratio"]


def _history(run: Reviewed, has_band: bool) -> pd.DataFrame:
    path = run.model.frames["trajectory"][["year", *_RATIOS]].assign(model=run.label)
    if has_band:
        draws = run.model.frames["status"].groupby("year")
        for name, (end, share) in product(_RATIOS, {"lower": 0.1, "upper": 0.9}.items()):
            path[f"{name}_{end}_80"] = path["year"].map(draws[name].quantile(share))
    return path


def _quadrants(axes: Axes, points: pd.DataFrame) -> None:
    # The margin leaves room for the quadrants' shares.
    right, top = 1.2 * np.maximum(points[_RATIOS].max().to_numpy(), 1.4)
    top *= 1.3 if top > _LINEAR_UP_TO else 1
    for x, y, colour in (
        ((1, right), (0, 1), theme.GREEN),
        ((0, 1), (0, 1), theme.YELLOW),
        ((1, right), (1, top), theme.ORANGE),
        ((0, 1), (1, top), theme.VERMILION),
    ):
        axes.fill_between(x, *y, color=colour, alpha=0.22, linewidth=0, zorder=0)
    _compress_if_large(axes, top)
    axes.set(xlim=(0, right), ylim=(0, top))
    axes.grid(False)


def _quadrant_shares(axes: Axes, draws: pd.DataFrame) -> pd.DataFrame:
    """Write the share of all the draws in each quadrant's corner, and return the shares."""
    is_large, is_overfishing = draws["stock_ratio"] >= 1, draws["f_ratio"] > 1
    shares = {}
    for right, top in product((False, True), repeat=2):
        name = f"{'above' if right else 'below'} Bmsy and {'above' if top else 'below'} Fmsy"
        share = shares[name] = ((is_large == right) & (is_overfishing == top)).mean()
        if share >= 0.005:
            axes.annotate(
                f"{share:.0%}",
                (right, top),
                (-2 if right else 2, -2 if top else 2),
                xycoords="axes fraction",
                textcoords="offset points",
                ha="right" if right else "left",
                va="top" if top else "bottom",
                fontsize="small",
                bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
            )
    return pd.DataFrame(shares.items(), columns=["quadrant", "share_of_all_draws"])


def _compress_if_large(axes: Axes, largest: float) -> None:
    """Linear up to Fmsy and logarithmic above it, so that the line at 1 stays in view."""
    if largest > _LINEAR_UP_TO:
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        ticks = LogLocator(subs=(1, 3)).tick_values(1, largest)
        axes.set_yticks([0, *(tick for tick in ticks if 1 <= tick <= largest * 1.3)])
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_ylim(bottom=0)
        axes.set_ylabel(f"{_F_AXIS} (log above 1)")
