"""Growth, maturity and the schedules by age. Records of specimens appear where there are any."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import LifeHistory, Schedule, Sex
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_limits, stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.inputs.life_parameters import SEXES, LifeParameters
from shark_calc.inputs.sections.life_history import Settings

_STYLES = {
    "female": ("Females", theme.VERMILION, "-", "o"),
    "male": ("Males", theme.BLUE, "--", "^"),
    "both": ("Both sexes", theme.INK, ":", "s"),
    "in_use": ("Females, in use", theme.VERMILION, "-.", "o"),
}
_SCHEDULES = {
    "natural_mortality": "Natural mortality (per year)",
    "proportion_mature": "Proportion mature",
    "female_pups": "Female pups per year",
    "weight": "Weight (kg)",
}
_AXES = {
    "growth": ("age", "length"),
    "maturity_at_length": ("length", "mature"),
    "maturity_at_age": ("age", "mature"),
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


def growth_and_maturity_figure(report: Report) -> FigureExhibit:
    """Length at age above, and the ogives by length and by age below, as far as they are known."""
    output = report.output("life_history")
    life, given = output.state, LifeParameters.from_table(output.frames["parameters"])
    curves = {kind: _curves(output, kind) for kind in _AXES}
    curves = {kind: curve for kind, curve in curves.items() if not curve.empty}
    ogives = [kind for kind in curves if kind != "growth"]
    layout = [["growth"] * len(ogives), ogives] if "growth" in curves else [ogives]
    figure, _ = theme.new_figure(len(layout), row_height=2.4)
    figure.clear()
    panels = figure.subplot_mosaic(layout)  # type: ignore[arg-type]
    measure = report.project.section(Settings).lengths.growth
    tables = []
    for kind, data in curves.items():
        axes, (x, y) = panels[kind], _AXES[kind]
        drawn = name_limits(data.rename(columns={"x": x, "fitted": y}), 0.95)
        is_in_use = drawn["sex"] == "in_use"
        parts = {"curve": drawn[~is_in_use], "curve in use": drawn[is_in_use].assign(sex="female")}
        for sex, curve in data.groupby("sex"):
            _draw_curve(axes, str(sex), curve)
        if "specimens" in output.frames:
            parts["observed"] = _draw_records(
                axes, output.frames["specimens"], {*data["sex"]}, x, y
            )
        if y == "mature" and "lower" not in data:
            parts["median length"] = _mark_median_lengths(axes, output, x)
        tables.append(stack_parts(parts).assign(panel=kind))
        _label_axes(axes, kind, measure)
    theme.legend_below(figure, list(panels.values()))
    alt = f"Half of the females are mature at age {given['age_50_mature']:.1f}."
    if life.female_growth:
        birth, oldest = life.length_at([0, life.maximum_age])
        alt += f" They grow from {birth:.0f} cm at birth to {oldest:.0f} at age {life.maximum_age}."
    names = {"length": "length_cm", "mature": "proportion_mature"}
    data = pd.concat([rows.assign(curve=kind) for kind, rows in curves.items()], ignore_index=True)
    return FigureExhibit(figure, alt, data, drawn=stack(tables).rename(columns=names))


def draw_fits(frames: Mapping[str, pd.DataFrame], kind: str, measure: str | None) -> Figure:
    """One kind of fit to specimens by itself: the records, the curves and their 95% limits."""
    figure, (axes,) = theme.new_figure()
    curves = _fitted(frames, kind)
    for sex, curve in curves.groupby("sex"):
        _draw_curve(axes, str(sex), curve)
    _draw_records(axes, frames["specimens"], {*curves["sex"]}, *_AXES[kind])
    _label_axes(axes, kind, measure)
    theme.legend_below(figure, [axes])
    return figure


def _label_axes(axes: Axes, kind: str, measure: str | None) -> None:
    length = f"{measure or ''} length (cm)".strip().capitalize()
    labels, (x, y) = {"age": _AGE, "length": length, "mature": "Proportion mature"}, _AXES[kind]
    axes.set(xlabel=labels[x], ylabel=labels[y])
    axes.set_ylim((-0.03, 1.03) if y == "mature" else (0, axes.get_ylim()[1]))
    theme.year_axis(axes)


def _curves(output: Output, kind: str) -> pd.DataFrame:
    """The usable fits, and the females' curve in use if it is none of them."""
    fitted, in_use = _fitted(output.frames, kind), _in_use(output.state, kind)
    if fitted.empty:
        return in_use
    fits = output.frames["fits"]
    is_fitted = fits.loc[fits["kind"] == kind, "serves_females"].any()
    is_tabulated = kind != "growth" and isinstance(output.state.maturity, Schedule)
    if in_use.empty or (is_fitted and not is_tabulated):
        return fitted
    return pd.concat([fitted, in_use[in_use["sex"] == "female"].assign(sex="in_use")])


def _fitted(frames: Mapping[str, pd.DataFrame], kind: str) -> pd.DataFrame:
    """Curves fitted to specimens: those of the sexes, and the pooled one if either has none."""
    curves = frames.get("curves")
    if curves is None:
        return pd.DataFrame()
    curves = curves[curves["kind"] == kind].drop(columns="kind")
    return curves[curves["sex"] != "both"] if set(SEXES) <= set(curves["sex"]) else curves


def _in_use(life: LifeHistory, kind: str) -> pd.DataFrame:
    """The life history's own curve. Its ogive by length is at the mean length of each age."""
    age = np.linspace(0, life.maximum_age, 161)
    if kind == "maturity_at_age":
        return pd.DataFrame({"sex": "female", "x": age, "fitted": life.maturity_at(age)})
    if life.female_growth is None:
        return pd.DataFrame()
    if kind == "maturity_at_length":
        return _in_use(life, "maturity_at_age").assign(x=life.length_at(age))
    sexes: list[Sex] = ["female"] if life.growth("male") == life.growth() else ["female", "male"]
    return pd.concat(
        pd.DataFrame({"sex": sex, "x": age, "fitted": life.length_at(age, sex)}) for sex in sexes
    )


def _mark_median_lengths(axes: Axes, output: Output, x: str) -> pd.DataFrame:
    results = {result.name: result.value for result in output.results}
    points = []
    for sex in SEXES:
        name = f"age_at_length/length_50_mature_{sex}" if x == "age" else f"length_50_mature/{sex}"
        if (median := results.get(f"{name}/value")) is not None:
            label, colour, _, marker = _STYLES[sex]
            label = f"{label}, median length"
            axes.plot(median, 0.5, marker, color=colour, markersize=6, mfc="none", label=label)
            points.append({"sex": sex, x: median, "mature": 0.5})
    return pd.DataFrame(points)


def _draw_curve(axes: Axes, sex: str, curve: pd.DataFrame) -> None:
    label, colour, line, _ = _STYLES[sex]
    axes.plot(curve["x"], curve["fitted"], line, color=colour, label=label)
    if "lower" in curve and curve["lower"].notna().all():
        limits = curve["x"], curve["lower"], curve["upper"]
        axes.fill_between(*limits, color=colour, alpha=theme.BAND_ALPHA, linewidth=0)


def _draw_records(
    axes: Axes, records: pd.DataFrame, drawn: set[str], x: str, y: str
) -> pd.DataFrame:
    """Each aged animal, or the proportion mature in each interval. `drawn` sexes have a curve."""
    records = records.reindex(columns=["sex", x, y]).dropna(subset=[x, y])
    shown = []
    for sex, rows in records.groupby(records["sex"].fillna("both")):
        points = rows[[x, y]].astype(float)
        if y == "mature":
            points = points.groupby(pd.cut(points[x], _BINS), observed=True).mean()
        name, colour, _, marker = _STYLES[str(sex)]
        label = None if sex in drawn else "Sex unknown" if sex == "both" else f"{name}, observed"
        many = len(points) > _MOST_VECTOR_POINTS
        axes.plot(
            points[x],
            points[y],
            marker,
            color=colour,
            alpha=0.6,
            mew=0,
            label=label,
            rasterized=many,
        )
        shown.append(points.dropna().assign(sex="unknown" if sex == "both" else sex))
    return stack(shown) if shown else pd.DataFrame()
