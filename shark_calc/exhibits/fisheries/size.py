"""Tables and figures of the sizes and ages of measured fish, for every sample."""

from typing import Any

import numpy as np
import pandas as pd

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.fisheries.styles import stacked_bars, with_gaps
from shark_calc.exhibits.fisheries.trends import STARS_NOTE, trend_cells
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.theme import BLUE, INK, new_figure, plain_text, thousands_axis, year_axis
from shark_calc.exhibits.words import heading, label, listed, span
from shark_calc.inputs.sections.size import Settings


def sample_frames(report: Report, frame: str) -> dict[str, pd.DataFrame]:
    """This frame of each sample whose records give it."""
    analysis = "size" if frame in ("means", "trends") else f"size_{frame}"
    if not (names := report.scenarios(analysis)):
        raise SharkCalcError(f'No sample under "size" has {frame}. Add them, or drop this exhibit.')
    return {name: report.output(analysis, name).frames[frame] for name in names}


def stacked(frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["sample"]).reset_index("sample").reset_index(drop=True)


def sample_table(report: Report) -> TableExhibit:
    rows = []
    for name, means in sample_frames(report, "means").items():
        row = {"Sample": heading(name), "Years": span(means["year"])}
        cells = {"Fish": report.value(f"size/{name}/fish//value", ",d")}
        for measure in means["measure"].unique():
            cells[f"With {measure}"] = report.value(f"size/{name}/measured/{measure}/value", ",d")
        if report.project.section(Settings).samples[name].maturity_length:
            share = report.value(f"size/{name}/share_below_maturity//value", ".0%")
            cells["Below length at maturity"] = share
        rows.append({**row, **cells})
    return build_table(rows)


def size_trend_table(report: Report) -> TableExhibit:
    rows = [
        {"Sample": heading(name), "Measure": trend["series"]}
        | trend_cells(report, f"size/{name}", trend)
        for name, trends in sample_frames(report, "trends").items()
        for trend in trends.to_dict("records")
    ]
    if not rows:
        return build_table([{"Sample": "All", "Trend": "too few years"}])
    return build_table(rows, notes=[STARS_NOTE])


def mean_size_figure(report: Report) -> FigureExhibit:
    """Yearly means with one standard error either side."""
    means = stacked(sample_frames(report, "means"))
    groups = means.groupby(["sample", "measure", "unit"], sort=False)
    figure, panels = new_figure(len(groups), 2)
    changes = []
    for axes, ((name, measure, unit), rows) in zip(panels, groups, strict=True):
        axes.errorbar(rows["year"], rows["mean"], rows["se"], fmt="o", color=BLUE, linewidth=0.9)
        axes.plot(with_gaps(rows.set_index("year")["mean"]), color=BLUE, linewidth=0.9)
        axes.set(title=label(name), ylabel=plain_text(f"Mean {measure} ({unit})"))
        axes.set_xlim(rows["year"].min() - 1, rows["year"].max() + 1)
        year_axis(axes)
        first, last = map(format_number, rows["mean"].iloc[[0, -1]])
        changes.append(f"Mean {measure} in {heading(name)} goes from {first} to {last} {unit}.")
    ends = {
        "mean_less_se": means["mean"] - means["se"],
        "mean_plus_se": means["mean"] + means["se"],
    }
    return FigureExhibit(figure, " ".join(changes), means.assign(**ends))


def length_figure(report: Report) -> FigureExhibit:
    """For each sample, the length frequency by region, and each year's as a column of shades."""
    samples = sample_frames(report, "lengths")
    figure, panels = new_figure(2 * len(samples), 2)
    modes, drawn = [], {}
    for (name, rows), pooled, yearly in zip(
        samples.items(), panels[::2], panels[1::2], strict=True
    ):
        settings = report.project.section(Settings).samples[name]
        width, axis = settings.class_width, plain_text(f"Length ({settings.length_unit})")
        regions = rows.pivot_table("count", "length", "region", "sum")
        stacked_bars(pooled, regions, width, "edge")
        pooled.set(title=label(name), xlabel=axis, ylabel="Fish")
        thousands_axis(pooled)
        shares = rows.groupby(["year", "length"], as_index=False)[["count"]].sum()
        shares["share"] = shares["count"] / shares.groupby("year")["count"].transform("sum")
        parts = {
            "by region": rows.groupby(["region", "length"], as_index=False)[["count"]].sum(),
            "by year": shares,
        }
        grid = shares.assign(step=(shares["length"] / width).round().astype(int))
        cells = grid.pivot_table("share", "step", "year").apply(with_gaps).T.apply(with_gaps).T
        years = np.append(cells.columns, cells.columns[-1] + 1) - 0.5
        edges = width * np.append(cells.index, cells.index[-1] + 1)
        mesh = yearly.pcolormesh(years, edges, cells, cmap="viridis_r", vmin=0, rasterized=True)
        figure.colorbar(mesh, ax=yearly, label="Share of the year's fish")
        yearly.set(title="By year", ylabel=axis)
        yearly.grid(False)
        year_axis(yearly)
        if settings.maturity_length:
            dashes: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 0.9}
            pooled.axvline(settings.maturity_length, **dashes)
            yearly.axhline(settings.maturity_length, **dashes)
            parts["length at maturity"] = pd.DataFrame({"length": [settings.maturity_length]})
        drawn[name] = stack_parts(parts).assign(class_width=width, unit=settings.length_unit)
        if regions.shape[1] > 1:
            pooled.legend(loc="upper left", ncols=2, fontsize=8, handlelength=1, columnspacing=1)
            pooled.set_ylim(top=pooled.get_ylim()[1] * (1 + 0.15 * (regions.shape[1] + 1)))
        mode = regions.sum(axis=1).idxmax()
        modes.append(f"{mode:g}–{mode + width:g} {settings.length_unit} in {heading(name)}")
    alt = f"The commonest length is {listed(modes)}."
    return FigureExhibit(figure, alt, stacked(samples), drawn=stack_parts(drawn, "sample"))


def age_figure(report: Report) -> FigureExhibit:
    """For each sample, the age frequency and any age-length key behind it."""
    samples = sample_frames(report, "ages")
    keys = {name: report.output("size_ages", name).frames.get("key") for name in samples}
    figure, panels = new_figure(len(samples) + sum(key is not None for key in keys.values()), 2)
    free, modes, drawn = iter(panels), [], {}
    for name, rows in samples.items():
        axes = next(free)
        axes.bar(rows["age"], rows["count"], color=BLUE)
        axes.set(title=label(name), ylabel="Fish")
        parts = {"age frequency": rows}
        if (key := keys[name]) is not None:
            settings, axes = report.project.section(Settings).samples[name], next(free)
            middle = key["length"] + settings.class_width / 2
            axes.scatter(key["age"], middle, 40 * key["share"], BLUE, linewidths=0)
            parts["age-length key"] = key.assign(class_middle=middle)
            axes.set_title(f"{label(name)}: age-length key")
            axes.set_ylabel(plain_text(f"Length ({settings.length_unit})"))
        drawn[name] = stack_parts(parts)
        modes.append(f"{rows.set_index('age')['count'].idxmax()} in {heading(name)}")
    for axes in panels:
        year_axis(axes)
        axes.set_xlabel("Age (years)")
    alt = f"The commonest age is {listed(modes)}."
    return FigureExhibit(figure, alt, stacked(samples), drawn=stack_parts(drawn, "sample"))
