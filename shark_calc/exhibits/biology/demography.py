"""The Monte Carlo life table: what goes in, and what comes out."""

from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.biology.vital_rate_draws import Uncertainty
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import name_bins
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import Heading, build_table
from shark_calc.inputs.sections.demography import Settings
from shark_calc.inputs.settings import BASE

_QUANTITIES = {
    "r": ("Intrinsic rate of increase, r (per year)", ".3f"),
    "lambda": ("Finite rate of increase, λ", ".3f"),
    "R0": ("Net reproductive rate, R_{0}", ".2f"),
    "generation_time_stable": ("Generation time, A (years)", ".1f"),
    "generation_time": ("Generation time, T (years)", ".1f"),
    "generation_time_cohort": ("Generation time, μ_{1} (years)", ".1f"),
    "elasticity_fertility": ("Fertility elasticity (%)", ".1f"),
    "elasticity_juvenile": ("Juvenile survival elasticity (%)", ".1f"),
    "elasticity_adult": ("Adult survival elasticity (%)", ".1f"),
    "steepness": ("Steepness, h", ".2f"),
    "inflection_point": ("Inflection point, B_{MSY}/K", ".2f"),
    "alpha": ("Maximum reproductive rate, α", ".2f"),
}
STATISTICS = {"mean": "Mean", "median": "Median", "lower": "2.5%", "upper": "97.5%"}
_STAGES = {"pup": "at age 0", "juvenile": "from age 1 to maturity", "adult": "of adults"}
_PANELS = {
    "r": "$r$ (per year)",
    "generation_time": "Generation time, $T$ (years)",
    "steepness": "Steepness",
    "inflection_point": "Inflection point",
}


def vital_rate_table(report: Report, scenario: str = BASE) -> TableExhibit:
    """The distribution that each vital rate is drawn from."""
    output = report.output("demography", scenario)
    drawn: Uncertainty = output.state
    litter = report.output("life_history").state.largest_litter
    litters = f"Lognormal with mean {litter:.3g} and SD {litter * drawn.litter_cv:.3g}"
    if np.isfinite(drawn.litter_range[1]):
        litters += ", within {:g} to {:g}".format(*drawn.litter_range)
    rows = {
        "Lifespan (years)": "Falling from {:.3g} to {:.3g}".format(*drawn.lifespan),
        "Pups per litter": litters,
        "Years between litters": " or ".join(f"{cycle:g}" for cycle in drawn.reproductive_cycles),
    }
    if drawn.survival_range is None:
        rows["Factor on natural mortality"] = (
            f"Lognormal with median 1 and CV {drawn.mortality_cv:g}"
        )
    for stage in (r.key for r in output.results if r.quantity == "highest_survival"):
        rows[f"Survival {_STAGES[str(stage)]}"] = _survival_range(report, scenario, str(stage))
    note = "A falling density declines in a straight line, from its likeliest value to zero."
    table = [{"Vital rate": rate, "Distribution": text} for rate, text in rows.items()]
    return build_table(table, notes=[note])


def _survival_range(report: Report, scenario: str, stage: str) -> str:
    def value(quantity: str, statistic: str, spec: str) -> str:
        return str(report.value(f"demography/{scenario}/{quantity}/{stage}/{statistic}", spec))

    likeliest = dict.fromkeys(value("likeliest_survival", end, ".2f") for end in ("min", "max"))
    mortality = " to ".join(value("mortality_range", end, ".3f") for end in ("min", "max"))
    highest = value("highest_survival", "max", ".2f")
    return f"Falling from {'–'.join(likeliest)} to {highest} (M of {mortality})"


def demography_table(report: Report, scenario: str = BASE) -> TableExhibit:
    """Means, medians and 95% limits of the population parameters."""
    rows = []
    for quantity, (label, spec) in _QUANTITIES.items():
        address = f"demography/{scenario}/{quantity}/"
        cells = {h: report.value(f"{address}/{name}", spec) for name, h in STATISTICS.items()}
        rows.append({"Quantity": label, **cells})
    note = "The inflection point is of the tables whose r is above 0, and is held within 0 to 1."
    return build_table(rows, notes=[note])


def life_table_runs_table(report: Report) -> TableExhibit:
    """The means of every run, beside the printed ones if there are any."""
    lines = {label: (f"{name}//mean", spec) for name, (label, spec) in _QUANTITIES.items()}
    lines |= {f"r, {STATISTICS[end]} limit": (f"r//{end}", ".3f") for end in ("lower", "upper")}
    lines["Share of tables with r above 0"] = ("growing//probability", ".2f")
    printed = {label: report.published(f"demography/{BASE}/{r}") for label, (r, _) in lines.items()}
    rows = []
    for label, (result, spec) in lines.items():
        row: dict[Heading, Any] = {"Quantity": label}
        if any(value.text for value in printed.values()):
            row["Printed"] = printed[label]
        for name, run in report.project.section(Settings).runs.items():
            row[run.label] = report.value(f"demography/{name}/{result}", spec)
        rows.append(row)
    return build_table(rows, notes=["Values are means, but for the last three rows."])


def demography_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """The distributions of the four quantities that the models take."""
    return draw_distributions(report.output("demography", scenario))


def draw_distributions(output: Output) -> FigureExhibit:
    """Histograms of one run's life tables, with their 95% limits."""
    figure, panels = theme.new_figure(len(_PANELS), 2, row_height=1.7)
    tables = []
    for axes, (quantity, label) in zip(panels, _PANELS.items(), strict=True):
        values = output.frames["draws"][quantity].dropna()
        density, edges = np.histogram(values.round(9), 40, density=True)
        axes.stairs(density, edges, fill=True, color=theme.SKY, label="Life tables")
        limits = {f"{end}_95": output.number(quantity, end) for end in ("lower", "upper")}
        for limit in limits.values():
            axes.axvline(limit, color=theme.INK, linestyle="--", linewidth=0.9, label="95% limits")
        axes.set(xlabel=label, yticks=[])
        columns = {"lower": edges[:-1], "upper": edges[1:], "density": density}
        tables.append(pd.DataFrame({"quantity": quantity, **columns, **limits}))
    figure.supylabel("Probability density")
    theme.legend_below(figure, panels)
    r, steepness = (
        " and ".join(f"{output.number(name, end):.2g}" for end in ("lower", "upper"))
        for name in ("r", "steepness")
    )
    alt = f"In 95% of the life tables r lies between {r}, and steepness between {steepness}."
    data = pd.concat(tables, ignore_index=True)
    return FigureExhibit(figure, alt, data, drawn=name_bins(data))


def elasticity_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """The stable ages, reproductive values and elasticities of the mean life table."""
    data = report.output("demography", scenario).frames["mean_table"]
    figure, (shares, values, elasticities) = theme.new_figure(3, 3, row_height=2.3)
    shares.plot(data["age"], 100 * data["stable_share"], color=theme.INK)
    values.plot(data["age"], data["reproductive_value"], color=theme.INK)
    elasticities.plot(data["age"], 100 * data["survival_elasticity"], label="Survival")
    elasticities.plot(data["age"], 100 * data["fertility_elasticity"], "--", label="Fertility")
    labels = ("Share of females (%)", "Reproductive value", "Elasticity (%)")
    for axes, label in zip((shares, values, elasticities), labels, strict=True):
        axes.set(xlabel="Age (years)", ylabel=label, ylim=(0, None))
        theme.year_axis(axes)
    theme.legend_below(figure, [elasticities])
    peak = data.loc[data["reproductive_value"].idxmax()]
    alt = (
        f"Reproductive value peaks at age {peak['age']:.0f}, at {peak['reproductive_value']:.1f} "
        f"times that of a yearling. Survival holds {data['survival_elasticity'].sum():.0%} of the "
        "total elasticity."
    )
    return FigureExhibit(figure, alt, data)
