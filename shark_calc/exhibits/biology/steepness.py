"""How far each vital rate is from the limit of replacement."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shark_calc.assessment.output import Output
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack, stack_parts
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import Heading, build_table
from shark_calc.inputs.sections.steepness import Settings

_LIMIT = "Limit, with the other rates held"
_COLUMNS: dict[str, tuple[Heading, str]] = {
    "spawners_per_recruit": ("φ_{0}", ".3f"),
    "alpha": ("α", ".2f"),
    "steepness": ("h", ".3f"),
    "least_pup_survival": ((_LIMIT, "Pup survival"), ".2f"),
    "least_litter_size": ((_LIMIT, "Litter"), ".2f"),
    "greatest_mortality": ((_LIMIT, "M"), ".3f"),
    "latest_maturity": ((_LIMIT, "Maturity"), "d"),
}
_FEASIBLE = "Steepness above 0.2"


def limits_table(report: Report, scenarios: Sequence[str] = ()) -> TableExhibit:
    """Alpha, steepness and the four limits; by default, of every run."""
    runs = report.project.section(Settings).runs
    rows = []
    for name in scenarios or runs:
        for case in report.output("steepness", name).frames["cases"].to_dict("records"):
            row: dict[Heading, Any] = {
                "Case": runs[name].label,
                "Litter": f"{case['litter_size']:.3g}",
                "S_{0}": report.value(f"steepness/{name}/survival/0/value", ".2f"),
            }
            for quantity, (heading, spec) in _COLUMNS.items():
                address = f"steepness/{name}/{quantity}/{case['key']}/value"
                row[heading] = "–" if pd.isna(case[quantity]) else report.value(address, spec)
            rows.append(row)
    note = (
        "The limits are the least pup survival, the least litter, the greatest constant M per year "
        "from age 1, and the latest age of knife-edge maturity. No pup survival can exceed 1"
    )
    no_limit = any("–" in row.values() for row in rows)
    notes = [f"{note}; a dash means that no value is enough." if no_limit else f"{note}."]
    return build_table(rows, notes=notes, wide=False)


def feasible_figure(report: Report, scenarios: Sequence[str] = ("base",)) -> FigureExhibit:
    """For each run, the pairs of vital rates that keep steepness above 0.2."""
    runs = report.project.section(Settings).runs
    return draw_feasible([(runs[s].label, report.output("steepness", s)) for s in scenarios])


def draw_feasible(runs: Sequence[tuple[str, Output]]) -> FigureExhibit:
    """Two panels for each label and its run."""
    figure, panels = theme.new_figure(2 * len(runs), 2)
    tables, drawn, messages = [], [], []
    for (label, output), left, right in zip(runs, panels[::2], panels[1::2], strict=True):
        cases, edge = output.frames["cases"], output.frames["mortality_edge"]
        least = _draw_pups(left, cases)
        tables += [least.assign(case=label), edge.assign(case=label)]
        parts = {
            "least pup survival": least.rename(columns={"least_pup_survival": "pup_survival"}),
            "rates in use": cases[["litter_size", "pup_survival"]],
            "greatest mortality": edge.rename(columns={"greatest_mortality": "mortality"}),
        }
        drawn.append(stack_parts(parts).assign(case=label))
        _draw_mortality(right, edge)
        if len(runs) > 1:
            left.set_title(theme.plain_text(label))
        messages.append(
            f"{label}: at a pup survival of {cases['pup_survival'].iloc[0]:.2f}, litters must "
            f"exceed {cases['least_litter_size'].iloc[0]:.1f}."
        )
    panels[-2].set_xlabel("Pups per litter")
    panels[-1].set_xlabel("Age of knife-edge maturity (years)")
    theme.legend_below(figure, panels[::2])
    data = pd.concat(tables, ignore_index=True)
    return FigureExhibit(figure, " ".join(messages), data, drawn=stack(drawn))


def _draw_pups(axes: Axes, cases: pd.DataFrame) -> pd.DataFrame:
    """Alpha is proportional to both rates, so the edge is a hyperbola."""
    product = cases["least_litter_size"].iloc[0] * cases["pup_survival"].iloc[0]
    largest = 1.5 * max(cases["litter_size"].max(), cases["least_litter_size"].max())
    litter = np.geomspace(product, largest, 60)
    survival = product / litter
    axes.plot(litter, survival)
    axes.fill_between(litter, survival, 1, alpha=theme.BAND_ALPHA, label=_FEASIBLE)
    points = cases["litter_size"], cases["pup_survival"]
    axes.plot(*points, "o", color=theme.VERMILION, markersize=5, label="Rates in use")
    axes.set(ylabel="Pup survival", xlim=(0, largest), ylim=(0, 1))
    theme.year_axis(axes)
    return pd.DataFrame({"litter_size": litter, "least_pup_survival": survival})


def _draw_mortality(axes: Axes, edge: pd.DataFrame) -> None:
    """An edge for each litter size; the outermost two are named."""
    sizes = edge["litter_size"]
    for _, points in edge.groupby("litter_size"):
        age, mortality = points["maturity_age"], points["greatest_mortality"]
        axes.plot(age, mortality, color=theme.BLUE, linewidth=1)
        axes.fill_between(
            age, mortality, color=theme.BLUE, alpha=theme.BAND_ALPHA / sizes.nunique()
        )
    if sizes.nunique() > 1:
        text = f"Litters of {sizes.min():g} (lowest line) to {sizes.max():g}"
        axes.text(0.98, 0.95, text, transform=axes.transAxes, ha="right", va="top", fontsize=8)
    # Mortality can be very high at the earliest ages, which would flatten the rest of the edge.
    top = 3 * edge["greatest_mortality"].median() if len(edge) else 1
    axes.set(ylabel="$M$ (per year)", xlim=(2, None), ylim=(0, top))
    theme.year_axis(axes)
