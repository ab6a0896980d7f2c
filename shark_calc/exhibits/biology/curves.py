"""Growth, maturity and the schedules by age. Records of specimens appear where there are any."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shark_calc.biology.life_history import LifeHistory, Sex
from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.inputs.life_parameters import SEXES, Parameters
from shark_calc.inputs.sections.life_history import Settings

_STYLES = {
    "female": ("Females", theme.VERMILION, "-", "o"),
    "male": ("Males", theme.BLUE, "--", "^"),
    "both": ("Both sexes", theme.INK, ":", "s"),
}
_SCHEDULES = {
    "natural_mortality": "Natural mortality (per year)",
    "proportion_mature": "Proportion mature",
    "female_pups": "Female pups per year",
    "weight": "Weight (kg)",
}
_AGE = "Age (years)"
_BINS = 14
_MOST_VECTOR_POINTS = 500


def schedule_figure(report: Report) -> FigureExhibit:
    """The females' rates at each age, as the models take them."""
    data = report.output("life_history").frames["schedules"]
    names = [name for name in _SCHEDULES if name in data]
    figure, panels = theme.new_figure(len(names), 3 if len(names) == 3 else 2, sharex=True)
    for axes, name in zip(panels, names, strict=True):
        axes.plot(data["age"], data[name])
        axes.set(ylabel=_SCHEDULES[name], ylim=(0, 1.05 * data[name].max()))
        theme.year_axis(axes)
    figure.supxlabel(_AGE)
    first, last = data.iloc[0], data.iloc[-1]
    alt = (
        f"Natural mortality is {first['natural_mortality']:.2f} at birth and "
        f"{last['natural_mortality']:.2f} at age {last['age']:.0f}, when a female bears "
        f"{last['female_pups']:.2g} daughters a year."
    )
    return FigureExhibit(figure, alt, data)


def growth_figure(report: Report) -> FigureExhibit:
    """Length at age by sex."""
    output = report.output("life_history")
    life: LifeHistory = output.state
    figure, (axes,) = theme.new_figure(row_height=2.8)
    data = _fitted(report, "growth")
    if data.empty:
        sexes: list[Sex] = ["female"]
        if life.growth("male") != life.growth():
            sexes.append("male")
        data = pd.concat(
            pd.DataFrame({"sex": sex, "x": life.ages, "fitted": life.length_at(life.ages, sex)})
            for sex in sexes
        )
    for sex, curve in data.groupby("sex"):
        _draw_curve(axes, str(sex), curve)
        if "lower" in curve:
            records = _records(report, str(sex), ["age", "length"])
            _draw_points(axes, str(sex), records["age"], records["length"])
    axes.set(xlabel=_AGE, ylabel=_length_label(report), ylim=(0, None))
    theme.year_axis(axes)
    theme.legend_below(figure, [axes])
    birth, oldest = life.length_at([0, life.maximum_age])
    alt = f"Females grow from {birth:.0f} cm at birth to {oldest:.0f} cm at age {life.maximum_age}."
    return FigureExhibit(figure, alt, data.rename(columns={"x": "age", "fitted": "length"}))


def maturity_figure(report: Report) -> FigureExhibit:
    """The proportion mature by length, where that is known, and by age."""
    output = report.output("life_history")
    given = Parameters.from_table(output.frames["parameters"])
    curves = {x: _fitted(report, f"maturity_at_{x}") for x in ("length", "age")}
    curves = {x: _in_use(output.state, x) if c.empty else c for x, c in curves.items()}
    curves = {x: curve for x, curve in curves.items() if not curve.empty}
    figure, panels = theme.new_figure(len(curves), 2, sharey=True, row_height=2.8)
    for axes, (x, data) in zip(panels, curves.items(), strict=True):
        for sex, curve in data.groupby("sex"):
            _draw_curve(axes, str(sex), curve)
            if "lower" in curve:
                records = _records(report, str(sex), [x, "mature"]).astype(float)
                bins = records.groupby(pd.cut(records[x], _BINS), observed=True).mean()
                _draw_points(axes, str(sex), bins[x], bins["mature"])
        if "lower" not in data:
            _mark_median_lengths(axes, report, given, x)
        axes.set(xlabel=_AGE if x == "age" else _length_label(report), ylim=(-0.03, 1.03))
        theme.year_axis(axes)
    panels[0].set_ylabel("Proportion mature")
    theme.legend_below(figure, panels, 3)
    alt = f"Half of the females are mature at age {given['age_50_mature']:.1f}"
    if "length_50_mature" in given:
        alt += f", and at a length of {given['length_50_mature']:.0f} cm"
    data = pd.concat(curve.assign(by=x) for x, curve in curves.items())
    return FigureExhibit(figure, f"{alt}.", data.reset_index(drop=True))


def _fitted(report: Report, kind: str) -> pd.DataFrame:
    """Curves fitted to specimens: those of the sexes, and the pooled one if either has none."""
    curves = report.output("life_history").frames.get("curves")
    if curves is None:
        return pd.DataFrame()
    curves = curves[curves["kind"] == kind].drop(columns="kind")
    return curves[curves["sex"] != "both"] if set(SEXES) <= set(curves["sex"]) else curves


def _in_use(life: LifeHistory, x: str) -> pd.DataFrame:
    """The females' ogive, against age or against the mean length at each age."""
    if x == "length" and life.female_growth is None:
        return pd.DataFrame()
    age = np.linspace(0, life.maximum_age, 161)
    along = age if x == "age" else life.length_at(age)
    return pd.DataFrame({"sex": "female", "x": along, "fitted": life.maturity_at(age)})


def _mark_median_lengths(axes: Axes, report: Report, given: Parameters, x: str) -> None:
    results = {result.name: result.value for result in report.output("life_history").results}
    for sex in SEXES:
        age = results.get(f"age_at_length/length_50_mature_{sex}/value")
        if (median := age if x == "age" else given.values.get(("length_50_mature", sex))) is None:
            continue
        label, colour, _, marker = _STYLES[sex]
        label = f"{label}, median length"
        axes.plot(median, 0.5, marker, color=colour, markersize=6, fillstyle="none", label=label)


def _records(report: Report, sex: str, columns: list[str]) -> pd.DataFrame:
    records = report.output("life_history").frames["specimens"]
    return (records if sex == "both" else records[records["sex"] == sex])[columns].dropna()


def _draw_curve(axes: Axes, sex: str, curve: pd.DataFrame) -> None:
    label, colour, line, _ = _STYLES[sex]
    axes.plot(curve["x"], curve["fitted"], line, color=colour, label=label)
    if "lower" in curve:
        limits = curve["x"], curve["lower"], curve["upper"]
        axes.fill_between(*limits, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)


def _draw_points(axes: Axes, sex: str, x: pd.Series, y: pd.Series) -> None:
    _, colour, _, marker = _STYLES[sex]
    many = len(x) > _MOST_VECTOR_POINTS
    axes.plot(x, y, marker, color=colour, alpha=0.6, markeredgewidth=0, rasterized=many)


def _length_label(report: Report) -> str:
    return f"{report.project.section(Settings).lengths.growth.capitalize()} length (cm)"
