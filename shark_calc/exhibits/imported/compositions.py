"""How a run follows its samples of lengths or ages. `kind` is "Length" or "Age"."""

import numpy as np

from shark_calc.assessment.composition_fits import mean_sizes, pooled
from shark_calc.exhibits import theme
from shark_calc.exhibits.imported.panels import SEX_STYLES, detail, lacking, panel_grid
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.fits import own_years
from shark_calc.exhibits.report import Report

_LARGE_RESIDUAL = 2
_LARGEST_DRAWN = 6  # One wild residual must not hide its neighbours.


def composition_figure(report: Report, run: str, kind: str = "Length") -> FigureExhibit:
    """Each fleet's samples over all years, weighted by their sizes."""
    if (samples := detail(report, run, "compositions", kind=kind)).empty:
        return _without_samples(kind)
    shares = pooled(samples)
    fleets = list(shares.groupby("fleet", sort=False))
    figure, panels = panel_grid([str(name) for name, _ in fleets], kind, sharex=True)
    for axes, (_, rows) in zip(panels, fleets, strict=True):
        for sex, part in rows.groupby("sex", sort=False):
            colour, style, marker = SEX_STYLES[str(sex)]
            axes.plot(part["bin"], part["observed"], marker, color=colour, ms=2.2, label=sex)
            axes.plot(part["bin"], part["expected"], style, color=colour, linewidth=1)
        axes.set_ylim(bottom=0)
    figure.supylabel("Share of the sample")
    theme.legend_below(figure, panels)
    gaps = (shares["observed"] - shares["expected"]).abs()
    worst = shares.loc[gaps.idxmax()]
    alt = (
        f"Observed and expected shares differ most, by {gaps.max():.2f}, for {worst['fleet']} at "
        f"the {kind.lower()} {worst['bin']:g}."
    )
    return FigureExhibit(figure, alt, shares)


def composition_residual_figure(report: Report, run: str, kind: str = "Length") -> FigureExhibit:
    """A bubble for each year and bin. A year's several samples stand side by side."""
    if (samples := detail(report, run, "compositions", kind=kind)).empty:
        return _without_samples(kind)
    rows = samples.dropna(subset="residual")
    in_year = rows.groupby(["fleet", "year"])["sample"]
    shift = (in_year.rank(method="dense") - 1) / in_year.transform("nunique")
    rows = rows.assign(time=rows["year"] + shift)[["fleet", "sex", "time", "bin", "residual"]]
    groups = list(rows.groupby(["fleet", "sex"], sort=False))
    has_sexes = rows["sex"].nunique() > 1
    titles = [f"{fleet}, {sex.lower()}" if has_sexes else fleet for (fleet, sex), _ in groups]
    figure, panels = panel_grid(titles, sharey=True)
    area = 14 if len(groups) < 3 else 7 if len(groups) <= 12 else 4
    for axes, (_, part) in zip(panels, groups, strict=True):
        for is_above, points in part.groupby(part["residual"] > 0):
            axes.scatter(
                points["time"],
                points["bin"],
                area * points["residual"].abs().clip(upper=_LARGEST_DRAWN),
                theme.VERMILION if is_above else "none",
                edgecolors="none" if is_above else theme.BLUE,
                linewidths=0.4,
                alpha=0.75,
            )
        own_years(axes, part["time"])
        axes.grid(False)
    for label, face, edge in (
        ("more", theme.VERMILION, "none"),
        ("fewer", "none", theme.BLUE),
    ):
        words = f"Residual of {_LARGE_RESIDUAL}: {label} than expected"
        panels[0].scatter([], [], area * _LARGE_RESIDUAL, face, edgecolors=edge, label=words)
    figure.supylabel(kind)
    theme.legend_below(figure, panels)
    size = rows["residual"].abs()
    worst = rows.iloc[size.argmax()]
    alt = (
        f"{(size > _LARGE_RESIDUAL).mean():.1%} of the residuals exceed {_LARGE_RESIDUAL}. The "
        f"largest, {worst['residual']:.1f}, is for {worst['fleet']} in {int(worst['time'])}."
    )
    return FigureExhibit(figure, alt, rows)


def mean_size_fit_figure(report: Report, run: str, kind: str = "Length") -> FigureExhibit:
    """The mean of each year's samples, with the range that their weighting implies."""
    if (samples := detail(report, run, "compositions", kind=kind)).empty:
        return _without_samples(kind)
    means = mean_sizes(samples)
    fleets = list(means.groupby("fleet", sort=False))
    figure, panels = panel_grid([str(name) for name, _ in fleets])
    for axes, (_, rows) in zip(panels, fleets, strict=True):
        bars = axes.vlines(rows["year"], rows["lower_95"], rows["upper_95"], theme.GREY, lw=0.6)
        bars.set_label("95% limits, from the sample size")
        axes.plot(rows["year"], rows["observed"], "o", color=theme.INK, ms=2.5, label="Observed")
        marker = "s" if len(rows) == 1 else ""
        axes.plot(rows["year"], rows["expected"], color=theme.BLUE, marker=marker, label="Expected")
        own_years(axes, rows["year"])
    figure.supylabel(f"Mean {kind.lower()}")
    theme.legend_below(figure, panels)
    missed = np.sum(~means["expected"].between(means["lower_95"], means["upper_95"]))
    alt = f"The expected mean lies outside the limits in {missed} of {len(means)} cases."
    return FigureExhibit(figure, alt, means)


def _without_samples(kind: str) -> FigureExhibit:
    return lacking(f"fit to {kind.lower()}s")
