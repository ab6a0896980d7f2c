"""What the catch-free model takes as given: natural mortality and the priors."""

from collections.abc import Collection

import numpy as np

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

_MORTALITY_COLUMNS = {
    "length": "length_cm",
    "growth_rate": "growth_cm_a_year",
    "inverse_length": "mortality_inverse_length",
    "survivorship_mortality": "survivorship",
}
_TITLES = {
    "pup_survival": "Pup survival",
    "biomass": "Biomass in {} / unfished",
    "historic": "{}, historic coefficient",
    "modern": "{}, modern coefficient",
}


def mortality_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """Growth, and the model's M beside one that is inversely proportional to length."""
    ages = report.output("catch_free", scenario).frames["schedules"].copy()
    figure, (length, growth, mortality, survival) = theme.new_figure(4, 2, sharex=True)
    length.plot(ages["age"], ages["length"], color=theme.INK)
    growth.plot(ages["age"], ages["growth_rate"], color=theme.INK)
    for column, label, style in (
        ("mortality", "Exponential decline with age", "-"),
        ("inverse_length", "Inversely proportional to length", "--"),
    ):
        mortality.plot(ages["age"], ages[column], style, label=label)
        alive = ages[f"survivorship_{column}"] = np.exp(ages[column] - ages[column].cumsum())
        survival.plot(ages["age"], alive, style)
    titles = ("Length, cm", "Growth, cm a year", "Natural mortality, per year", "Survivorship")
    for axes, title in zip((length, growth, mortality, survival), titles, strict=True):
        axes.set(title=title, ylim=(0, None))
    mortality.set_xlabel("Age, years")
    survival.set_xlabel("Age, years")
    theme.legend_below(figure, [mortality])
    first, last = ages.iloc[0], ages.iloc[-1]
    alt = (
        f"Natural mortality falls from {first['mortality']:.2f} at birth to "
        f"{last['mortality']:.3f} at age {last['age']:.0f}, or to {last['inverse_length']:.3f} "
        "if it is inversely proportional to length."
    )
    return FigureExhibit(figure, alt, ages.rename(columns=_MORTALITY_COLUMNS))


def prior_figure(
    report: Report, scenario: str = BASE, parameters: Collection[str] = tuple(_TITLES)
) -> FigureExhibit:
    """The density of each of these `parameters`' priors, unless it is flat."""
    priors = report.output("catch_free", scenario).frames["priors"]
    names = ["parameter", "of"]
    is_shaped = priors.groupby(names)["density"].transform("nunique") > 1
    priors = priors[is_shaped & priors["parameter"].isin(parameters)]
    groups = list(priors.groupby(names, sort=False))
    columns = 2 if len(groups) == 4 else 3
    figure, panels = theme.new_figure(len(groups), columns, row_height=1.8)
    peaks = []
    for axes, ((parameter, owner), rows) in zip(panels, groups, strict=True):
        title = _TITLES[parameter].format(owner)
        axes.plot(rows["value"], rows["density"])
        axes.fill_between(rows["value"], rows["density"], alpha=theme.BAND_ALPHA, linewidth=0)
        axes.set(title=theme.plain_text(title), ylim=(0, None))
        peaks.append(f"{title}: {rows['value'].iloc[rows['density'].argmax()]:.2g}")
    figure.supylabel("Prior density")
    alt = f"The priors peak at these values. {'; '.join(peaks)}."
    return FigureExhibit(figure, alt, stack([priors]))
