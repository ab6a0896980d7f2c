"""Tables and figures of selectivity at age."""

from functools import partial
from typing import Any

import pandas as pd

from shark_calc.exhibits.fisheries.styles import line_style
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import (
    BAND_ALPHA,
    BLUE,
    GREY,
    INK,
    SKY,
    VERMILION,
    legend_below,
    new_figure,
    year_axis,
)
from shark_calc.exhibits.words import heading, label, listed, span
from shark_calc.inputs.sections.selectivity import Settings

_PARAMETERS = {"a50": "a_{50}", "b": "b", "c50": "c_{50}", "d": "d"}
# Without a life history, the ages drawn end here.
_OLDEST_DRAWN = 40


def _address(curve: str, quantity: str) -> str:
    return f"selectivity/base/{quantity}/{curve}/value"


def selectivity_rows(report: Report) -> list[dict[Any, Any]]:
    rows = []
    for name, curve in report.project.section(Settings).curves.items():
        fitted, found = curve.a50 is None, report.output("selectivity").state[name]
        address = partial(_address, name)
        row: dict[Any, Any] = {"Curve": heading(name)}
        for key, title in _PARAMETERS.items():
            absent = getattr(found, key) is None
            row[title] = "–" if absent else report.value(address(key), ".2f" if fitted else "g")
        row["Maximum"] = report.value(address("maximum"), ".3f")
        row["Source"] = "fitted" if fitted else "stated"
        if ages := _fully_selected(report, name):
            row["Fully selected ages"] = span(ages)
        if fitted:
            row["Z"] = report.value(address("Z"), ".3f")
            row["SE of Z"] = report.value(f"selectivity/base/Z/{name}/se", ".3f")
        rows.append(row)
    return rows


def selectivity_sources(report: Report) -> str:
    """Which curves are stated and which are fitted, with any warnings about those."""
    curves = report.project.section(Settings).curves
    fitted = [heading(name) for name, curve in curves.items() if curve.a50 is None]
    if not fitted:
        return "No curve is fitted here: the parameters are inputs."
    rest = "; the others' parameters are inputs" if len(fitted) < len(curves) else ""
    warnings = report.output("selectivity").warnings
    return " ".join([f"The curve is fitted to ages for {listed(fitted)}{rest}.", *warnings])


def selectivity_uses(report: Report) -> str:
    links = report.output("selectivity").frames["links"]
    sentences = (
        f"The {heading(curve)} curve serves {listed(map(heading, users['name'].unique()))}."
        for curve, users in links.groupby("curve", sort=False)
    )
    return " ".join(sentences) or "No index or fleet uses a curve."


def selectivity_table(report: Report) -> TableExhibit:
    return build_table(selectivity_rows(report), wide=False)


def selectivity_figure(report: Report) -> FigureExhibit:
    """All the curves together."""
    curves = _curves(report)
    figure, (axes,) = new_figure()
    for position, name in enumerate(curves.columns):
        axes.plot(curves[name], label=label(name), **line_style(position))
    axes.set(xlabel="Age (years)", ylabel="Selectivity", ylim=(0, 1.05))
    year_axis(axes)
    legend_below(figure, [axes])
    peaks = listed(f"age {age} for {heading(name)}" for name, age in curves.idxmax().items())
    return FigureExhibit(figure, f"Selectivity is highest at {peaks}.", curves.reset_index())


def selectivity_fit_figure(report: Report) -> FigureExhibit:
    """A panel for each curve and, where it was fitted, another for its catch curve."""
    curves = _curves(report)
    fit = report.output("selectivity").frames.get("fit", pd.DataFrame(columns=["curve"]))
    if fitted := list(fit["curve"].unique()):
        fit = fit.assign(
            share=fit["count"] / fit.groupby("curve")["count"].transform("sum"),
            observed_over_expected=fit["count"] / fit["expected"],
        )
    figure, panels = new_figure(curves.shape[1] + len(fitted), 2)
    free = iter(panels)
    for name in [*fitted, *(name for name in curves.columns if name not in fitted)]:
        axes = next(free)
        axes.plot(curves[name], color=BLUE, label="Selectivity")
        axes.set(title=label(name), ylim=(0, 1.5 if name in fitted else 1.05))
        if ages := _fully_selected(report, name):
            shade: dict[str, Any] = {"color": GREY, "alpha": BAND_ALPHA, "linewidth": 0}
            axes.axvspan(min(ages), max(ages), label="Taken as fully selected", **shade)
        if name in fitted:
            rows = fit[fit["curve"] == name].set_index("age")
            ratio = rows["observed_over_expected"]
            axes.bar(rows.index, rows["share"], color=SKY, label="Share")
            axes.plot(ratio, "D", color=INK, label="Observed over expected")
            axes.set_ylim(top=max(1.5, 1.05 * ratio.max()))
            decline = next(free)
            decline.semilogy(rows.loc[rows["count"] > 0, "count"], "o", color=GREY, label="Fish")
            decline.semilogy(rows["expected"], "--", color=VERMILION, label="Catch curve")
            decline.set_title(f"{label(name)}: catch curve")
    for axes in panels:
        year_axis(axes)
        axes.set_xlabel("Age (years)")
    legend_below(figure, panels, 3)
    halves = (
        f"{span(curves.index[curves[n] >= 0.5])} for {heading(n)}"
        for n in curves.columns
        if curves[n].max() >= 0.5
    )
    alt = f"The ages that are at least half selected are {listed(halves)}."
    data = curves.melt(value_name="selectivity", ignore_index=False).reset_index()
    data = data.merge(fit, how="outer") if fitted else data
    shaded = {(name, age) for name in curves.columns for age in _fully_selected(report, name)}
    is_shaded = [row in shaded for row in zip(data["curve"], data["age"], strict=True)]
    return FigureExhibit(figure, alt, data, drawn=data.assign(fully_selected=is_shaded))


def links_figure(report: Report) -> FigureExhibit:
    """Which curve each index and each fleet is given."""
    links = report.output("selectivity").frames["links"]
    curves = list(links["curve"].unique())
    figure, (axes,) = new_figure(row_height=0.6 + 0.4 * links["kind"].value_counts().max())
    box = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": GREY}
    place: dict[str, Any] = {"ha": "center", "va": "center"}
    heights = {name: (row + 0.5) / len(curves) for row, name in enumerate(curves)}
    for name, height in heights.items():
        axes.text(1, height, label(name), bbox=box | {"edgecolor": BLUE}, weight="bold", **place)
    for column, kind in ((0, "index"), (2, "fleet")):
        users = links[links["kind"] == kind]
        for row, (user, curve) in enumerate(zip(users["name"], users["curve"], strict=True)):
            height = (row + 0.5) / len(users)
            axes.plot([column, 1], [height, heights[curve]], color=BLUE, linewidth=1)
            axes.text(column, height, label(user), bbox=box, **place)
    for column, title in enumerate(("Index", "Selectivity curve", "Fleet (catch or effort)")):
        axes.text(column, -0.06, title, weight="bold", **place)
    axes.set(xlim=(-0.4, 2.5), ylim=(1, -0.1))
    axes.set_axis_off()
    return FigureExhibit(figure, selectivity_uses(report), links)


def _curves(report: Report) -> pd.DataFrame:
    frames = report.output("selectivity").frames
    oldest = _OLDEST_DRAWN
    if report.has("life_history"):
        oldest = report.output("life_history").state.maximum_age
    elif "fit" in frames:
        oldest = frames["fit"]["age"].max()
    return frames["selectivity"].pivot_table("selectivity", "age", "curve", sort=False).loc[:oldest]


def _fully_selected(report: Report, name: str) -> list[int]:
    curve = report.project.section(Settings).curves[name]
    if curve.a50 is not None:
        return list(curve.fully_selected or ())
    fit = report.output("selectivity").frames["fit"]
    return list(fit.loc[(fit["curve"] == name) & fit["fully_selected"], "age"].astype(int))
