"""The catch-free model's runs, and the names of what they estimate."""

from collections.abc import Iterable
from typing import Any

from shark_calc.exhibits import theme
from shark_calc.exhibits.models.runs import ModelRun, find_run
from shark_calc.exhibits.report import Report

Scenarios = Iterable[str]


def find(report: Report, scenarios: Scenarios) -> list[ModelRun]:
    return [find_run(report, "catch_free", scenario) for scenario in scenarios]


def modern_year(run: ModelRun) -> int:
    """The first year in which F has deviations."""
    results = run.output.results
    return min(
        int(r.key) for r in results if (r.quantity, r.statistic) == ("indexed_biomass", "mode")
    )


def estimates(run: ModelRun) -> dict[str, str]:
    """Each estimate's label, with its quantity and key. A star marks unfished weights at age."""
    first, last = modern_year(run), run.last_year
    now = f"_{{{last}}}"
    return {
        f"B*{now}/B_{{0}}": f"indexed_biomass/{last}",
        f"B{now}/B_{{0}}": f"relative_biomass/{last}",
        f"SSB{now}/SSB_{{0}}": f"depletion/{last}",
        "SSB_{MSY}/SSB_{0}": "SSBmsy/",
        f"SSB{now}/SSB_{{MSY}}": f"stock_ratio/{last}",
        f"B*_{{{first}}}/B_{{0}}": f"indexed_biomass/{first}",
        "SPR_{MSY}": "SPRmsy/",
        f"F{now}": f"F/{last}",
        "F_{MSY}": "Fmsy/",
        f"F{now}/F_{{MSY}}": f"f_ratio/{last}",
        "Pup survival": "pup_survival/",
        "α": "alpha/",
        "Steepness": "steepness/",
    }


def line_style(position: int, run: ModelRun) -> dict[str, Any]:
    """A run's line, told from the others by colour and by dashes."""
    return {
        "color": theme.COLOURS[position % len(theme.COLOURS)],
        "linestyle": theme.LINE_STYLES[position % len(theme.LINE_STYLES)],
        "label": theme.plain_text(run.label),
    }
