"""Indirect estimates of natural mortality, and earlier priors."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import Heading, build_table
from shark_calc.inputs.sections.mortality import PRIORS, Settings
from shark_calc.inputs.settings import BASE

CONSTANT = {
    "hoenig": "Hoenig",
    "pauly": "Pauly",
    "jensen_maturity": "Jensen, maturity",
    "jensen_growth": "Jensen, growth",
    "rikhter_efanov": "Rikhter–Efanov",
}
BY_AGE = {
    "peterson_wroblewski_wet": "Peterson–Wroblewski, wet",
    "peterson_wroblewski_dry": "Peterson–Wroblewski, dry",
    "lorenzen_weight": "Lorenzen, weight",
    "lorenzen_length": "Lorenzen, length",
    "chen_watanabe": "Chen–Watanabe",
}
_COMBINED = {"average": "Average", "curve": "Fitted curve"}
_DASHES = ("-", "--", "-.", ":", (0, (7, 2, 1, 2, 1, 2)))
_PRIOR_LABELS = {
    "mortality": "Natural mortality from age 1 (per year)",
    "pup_survival": "Pup survival",
}


def estimator_table(report: Report, stock: str = BASE) -> TableExhibit:
    """Mortality and survival by each estimator, at birth, at maturity and at the oldest age."""
    output = report.output("mortality", stock)
    rates = output.frames["mortality"]
    oldest = int(rates["age"].max())
    ages = sorted({0, min(round(output.state.age_at_maturity), oldest), oldest})
    rows = []
    for name, label in (CONSTANT | BY_AGE | _COMBINED).items():
        if name not in rates:
            continue
        row: dict[Heading, Any] = {"Estimator": label}
        for kind, heading, spec in (("mortality", "M", ".3f"), ("survival", "Survival", ".2f")):
            for age in ages:
                row[heading, f"Age {age}"] = _rate(report, stock, kind, name, age, spec)
        rows.append(row)
    return build_table(rows, notes=["M is per year."])


def survival_table(report: Report, stock: str = BASE) -> TableExhibit:
    """Size and yearly survival at each age, by the estimators that vary with age."""
    frames = report.output("mortality", stock).frames
    sizes = {"length": ("Length (cm)", ".0f"), "weight": ("Weight (kg)", ".3f")}
    rows = []
    for age in frames["mortality"]["age"]:
        row: dict[Heading, Any] = {"Age": str(age)}
        for name, (label, spec) in sizes.items():
            if name in frames["sizes"]:
                row[label] = report.value(f"mortality/{stock}/{name}/{age}/value", spec)
        for name, label in (BY_AGE | _COMBINED).items():
            if name in frames["mortality"]:
                authors, _, variant = label.partition(", ")
                heading = (authors, variant.capitalize()) if variant else label
                row[heading] = _rate(report, stock, "survival", name, age, ".2f")
        rows.append(row)
    return build_table(rows)


def constant_survival_table(report: Report, stocks: Sequence[str]) -> TableExhibit:
    """Yearly survival by the estimators that give one value for all ages."""
    rows = []
    for stock in stocks:
        rates = report.output("mortality", stock).frames["mortality"]
        cells = {
            label: _rate(report, stock, "survival", name, 0, ".2f")
            for name, label in CONSTANT.items()
            if name in rates
        }
        rows.append({"Stock": _stock_label(report, stock), **cells})
    return build_table(rows)


def survival_figure(report: Report, stocks: Sequence[str] = (BASE,)) -> FigureExhibit:
    """Yearly survival at age by every estimator, with a panel for each stock."""
    figure, panels = theme.new_figure(len(stocks), row_height=3.9 if len(stocks) == 1 else 2.4)
    tables, drawn, messages = [], [], []
    for axes, stock in zip(panels, stocks, strict=True):
        rates = report.output("mortality", stock).frames["mortality"].set_index("age")
        survival, label = pd.DataFrame(np.exp(-rates)), _stock_label(report, stock)
        draw_estimates(axes, survival, "Yearly survival")
        table = survival.rename(columns={"curve": "fitted_curve"})
        if stock == BASE:
            used = report.output("life_history").frames["schedules"]
            rate = np.exp(-used["natural_mortality"])
            axes.plot(used["age"], rate, "o", color=theme.INK, fillstyle="none", label="In use")
            table = table.join(rate.set_axis(used["age"]).rename("in_use"), how="outer")
        if len(stocks) > 1:
            axes.set_title(theme.plain_text(label))
        tables.append(survival.reset_index().assign(stock=label))
        drawn.append(table.reset_index().assign(stock=label))
        at_birth = survival.drop(columns=list(_COMBINED)).iloc[0]
        messages.append(
            f"{label}: survival at age 0 is {at_birth.min():.2f} to {at_birth.max():.2f}, and the "
            f"average reaches {survival['average'].iloc[-1]:.2f} at age {survival.index[-1]}."
        )
    panels[-1].set_xlabel("Age (years)")
    theme.legend_below(figure, panels, 3)
    data = pd.concat(tables, ignore_index=True)
    return FigureExhibit(figure, " ".join(messages), data, drawn=stack(drawn))


def prior_figure(report: Report, stock: str) -> FigureExhibit:
    """The densities of an earlier assessment's priors, each scaled to its bounds."""
    output = report.output("mortality", PRIORS)
    data = output.frames["densities"]
    data = data[data["stock"] == stock].drop(columns="stock")
    figure, panels = theme.new_figure(2, 2, row_height=2.1)
    for axes, (quantity, label) in zip(panels, _PRIOR_LABELS.items(), strict=True):
        curve = data[data["quantity"] == quantity]
        axes.plot(curve["value"], curve["density"])
        axes.fill_between(curve["value"], curve["density"], alpha=theme.BAND_ALPHA)
        axes.set(xlabel=label, ylim=(0, None))
    panels[0].set_ylabel("Probability density")
    mortality, survival = (output.number(name, "median", stock) for name in _PRIOR_LABELS)
    alt = (
        f"Within their bounds, the priors have medians of {mortality:.2f} for natural mortality "
        f"and {survival:.2f} for pup survival."
    )
    return FigureExhibit(figure, alt, data)


def draw_estimates(axes: Axes, by_age: pd.DataFrame, quantity: str) -> None:
    """A line for each estimator, their average and its curve; `by_age` is indexed by age."""
    for (name, label), dashes in zip(CONSTANT.items(), _DASHES, strict=True):
        if name in by_age:
            axes.plot(by_age[name], linestyle=dashes, color=theme.GREY, linewidth=0.8, label=label)
    for (name, label), dashes, colour in zip(BY_AGE.items(), _DASHES, theme.COLOURS, strict=False):
        if name in by_age:
            axes.plot(by_age[name], linestyle=dashes, color=colour, linewidth=1.3, label=label)
    for (name, label), dashes in zip(_COMBINED.items(), _DASHES, strict=False):
        axes.plot(by_age[name], linestyle=dashes, color=theme.INK, linewidth=2, label=label)
    axes.set_ylabel(quantity)
    axes.grid(False)
    theme.year_axis(axes)


def _rate(report: Report, stock: str, kind: str, name: str, age: int, spec: str) -> InlineValue:
    """A rate that is the same at all ages has no age in its address."""
    varies = report.output("mortality", stock).frames["mortality"][name].nunique() > 1
    return report.value(f"mortality/{stock}/{kind}_{name}/{age if varies else ''}/value", spec)


def _stock_label(report: Report, stock: str) -> str:
    if stock == BASE:
        return report.stock.name[:1].upper() + report.stock.name[1:]
    return report.project.section(Settings).other_stocks[stock].label
