"""A run's stock and recruitment by year, and its fit to the indices."""

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits, stack_parts
from shark_calc.exhibits.imported.panels import detail, lacking
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.fits import draw_index_fits, draw_residuals
from shark_calc.exhibits.models.runs import intervals
from shark_calc.exhibits.models.trajectories import draw_trajectories
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report

_NORMAL_80 = 1.2816


def history_figure(report: Report, run: str) -> FigureExhibit:
    """Stock size and fishing mortality, each as it is and over its reference level."""
    fit = report.fit(run)
    size = "spawners" if "spawners" in fit.trajectory else "biomass"
    absolute = [name for name in (size, "fishing_mortality") if name in fit.trajectory]
    return draw_trajectories([fit], [*absolute, "stock_ratio", "f_ratio"])


def index_figure(report: Report, run: str) -> FigureExhibit:
    return draw_index_fits(report.fit(run))


def index_residual_figure(report: Report, run: str) -> FigureExhibit:
    return draw_residuals(report.fit(run))


def recruitment_figure(report: Report, run: str) -> FigureExhibit:
    """Recruits by year, their deviations, and recruits against spawning output."""
    fit, rows = report.fit(run), detail(report, run, "recruitment")
    if "recruits" not in fit.trajectory:
        return lacking("recruitment")
    figure, panels = theme.new_figure(3 if len(rows) else 1, row_height=2.2)
    band = intervals(fit, "recruits", 0.8)
    panels[0].fill_between(*(band[x] for x in ("year", "lower", "upper")), alpha=0.2, linewidth=0)
    panels[0].plot(band["year"], band["median"], color=theme.BLUE)
    panels[0].set(title="Recruits (thousands)", ylim=(0, None))
    theme.year_axis(panels[0])
    theme.thousands_axis(panels[0])
    parts = {"recruits": name_limits(band, 0.8).rename(columns={"median": "recruits"})}
    if len(rows):
        parts["deviations"] = _draw_deviations(panels[1], rows.dropna(subset="deviation"))
        parts["stock and recruits"] = _draw_curve(
            panels[2], rows[rows["year"] >= fit.first_year], fit
        )
    first, last = (format_number(band["median"].iloc[n]) for n in (0, -1))
    alt = f"Recruits go from {first} thousand in {fit.first_year} to {last} in {fit.last_year}."
    return FigureExhibit(figure, alt, stack_parts(parts))


def _draw_deviations(axes: Axes, rows: pd.DataFrame) -> pd.DataFrame:
    reach = _NORMAL_80 * rows["deviation_sd"]
    shown = rows[["year", "deviation"]].assign(
        lower_80=rows["deviation"] - reach, upper_80=rows["deviation"] + reach
    )
    axes.axhline(0, color=theme.GREY, linewidth=0.8)
    known = shown.dropna()
    axes.vlines(known["year"], known["lower_80"], known["upper_80"], theme.GREY, linewidth=0.7)
    axes.plot(shown["year"], shown["deviation"], "o", color=theme.INK)
    axes.set_title(
        "Log deviations" if shown["deviation"].any() else "Log deviations: there are none"
    )
    theme.year_axis(axes)
    return shown


def _draw_curve(axes: Axes, rows: pd.DataFrame, fit: ModelFit) -> pd.DataFrame:
    shown = rows[["year", "spawners", "expected", "recruits"]].sort_values("spawners")
    axes.plot(shown["spawners"], shown["expected"], color=theme.BLUE)
    axes.plot(shown["spawners"], shown["recruits"], "o", color=theme.INK, ms=2.5)
    unit = theme.plain_text(fit.measures.stock_unit)
    axes.set(
        title="Recruits (thousands) and the stock-recruit curve", xlim=(0, None), ylim=(0, None)
    )
    axes.set_xlabel(f"Spawning output ({unit})")
    theme.thousands_axis(axes)
    return shown
