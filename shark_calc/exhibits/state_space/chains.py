"""The Markov chains, as a reviewer inspects them."""

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.fits import log_axis
from shark_calc.exhibits.models.runs import biomass_scale, find_run, present
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_SHOWN = {"K": "K", "r": "r", "depletion": "B/K"}
_TRACED_DRAWS = 600
_WIDE_RANGE = 20


def chains_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """Traces, autocorrelations and interval widths of K, r and the last year's depletion."""
    run = find_run(report, "state_space", scenario)
    frames = run.output.frames
    lags, widths = frames["autocorrelation"], _relative(frames["interval_widths"])
    names = [name for name in _SHOWN if name in lags] or ["depletion"]
    draws = present(run.fit.parameters)[["chain", "draw", *names]]
    traces = draws[draws["draw"] % -(-len(draws) // _TRACED_DRAWS) == 0]
    figure, panels = theme.new_figure(3 * len(names), 3, row_height=1.7)
    for row, name in enumerate(names):
        trace, memory, spread = panels[3 * row : 3 * row + 3]
        per, label = 1.0, f"${_SHOWN[name]}$"
        if name == "K":
            per, unit = biomass_scale(draws["K"].median(), report.stock.unit)
            label += f" ({theme.plain_text(unit)})"
        elif name == "depletion":
            label += f" in {run.last_year}"
        _draw_traces(trace, traces.assign(value=traces[name] / per), label)
        memory.vlines(lags["lag"], 0, lags.get(name, 1.0), color=theme.INK, linewidth=2)
        memory.set(ylim=(-0.55, 1.05), xticks=[0, 10, 20])
        _draw_widths(spread, widths[widths["quantity"] == name])
    for axes, title in zip(panels, ("Trace", "Autocorrelation", "Interval width"), strict=False):
        axes.set_title(title)
    for axes, label in zip(panels[-3:], ("Draw", "Lag", "Draw"), strict=True):
        axes.set_xlabel(label)
    theme.legend_below(figure, panels)

    shown = widths[widths["quantity"].isin(names)]
    last = shown[shown["draw"] == shown["draw"].max()]
    memories = lags.reindex(columns=names, fill_value=1.0)
    alt = (
        f"Autocorrelation at a lag of five draws is at most {memories.loc[5].abs().max():.2f}. "
        "By the end of the run, the pooled and within-chain intervals differ in width by at most "
        f"{(last['pooled'] / last['within'] - 1).abs().max():.1%}."
    )
    parts = {
        "trace": traces.melt(["chain", "draw"], var_name="quantity"),
        "autocorrelation": memories.assign(lag=lags["lag"]).melt("lag", var_name="quantity"),
    }
    kinds = ("pooled", "within")
    long = {
        f"{kind} width": shown[["quantity", "draw"]].assign(value=shown[kind]) for kind in kinds
    }
    wide = {"interval width": shown.rename(columns={kind: f"{kind}_width" for kind in kinds})}
    data = pd.concat(parts | long, names=["panel"]).reset_index(0)
    return FigureExhibit(figure, alt, data, drawn=stack_parts(parts | wide, "panel"))


def _relative(widths: pd.DataFrame) -> pd.DataFrame:
    """Widths relative to the widest, as WinBUGS draws them, so that their ratio shares the axis."""
    widest = widths.groupby("quantity")["pooled"].transform("max")
    return widths.assign(
        pooled_over_widest=widths["pooled"] / widest,
        within_over_widest=widths["within"] / widest,
        pooled_over_within=widths["pooled"] / widths["within"],
    )


def _draw_traces(axes: Axes, traces: pd.DataFrame, label: str) -> None:
    for position, (_, chain) in enumerate(traces.groupby("chain")):
        colour = theme.COLOURS[position % len(theme.COLOURS)]
        axes.plot(chain["draw"], chain["value"], color=colour, linewidth=0.5, alpha=0.8)
    axes.set_ylabel(label)
    if traces["value"].max() > _WIDE_RANGE * traces["value"].min():
        log_axis(axes, traces[["value"]])


def _draw_widths(axes: Axes, widths: pd.DataFrame) -> None:
    pooled, within = widths["pooled_over_widest"], widths["within_over_widest"]
    ratio = widths["pooled_over_within"]
    axes.plot(widths["draw"], pooled, color=theme.GREEN, label="Pooled chains")
    axes.plot(widths["draw"], within, "--", color=theme.BLUE, label="Within a chain")
    axes.plot(widths["draw"], ratio, ":", color=theme.VERMILION, label="Their ratio")
    axes.set_ylim(0, max(1.3, 1.1 * ratio.max()))
