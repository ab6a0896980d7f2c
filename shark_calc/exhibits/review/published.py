"""The conclusions of the 2006 dusky assessment, tested against each reviewed run."""

import math
from collections.abc import Callable

from shark_calc.exhibits.age_structured.claims import peaks_near_half
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.review.sentences import span
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.model_runs import MODELS, model_runs
from shark_calc.inputs.sections.rebuilding import Settings as Rebuilding

READINGS = [f"{model}/{reading}" for model in MODELS for reading in ("base", "as_written")]
_WITH_AGES = ("catch_free", "age_structured")


def _depletion(run: Reviewed) -> float:
    return run.review.number("depletion", "estimate")


def _is_likely(state: str) -> Callable[[Reviewed], bool]:
    return lambda run: run.review.number(state, "probability") > 0.5


def chance_of_recovery(run: Reviewed) -> float:
    """The chance of being at or above Bmsy in 2033, with no fishing."""
    name = run.name.replace("/", ".")
    matrix = run.report.output("rebuilding", name).frames["matrix"]
    return float(matrix.query("level == 0 and year == 2033")["above_bmsy"].iloc[0])


_CONCLUSIONS: dict[str, tuple[str, Callable[[Reviewed], bool]]] = {
    "depleted": ("The stock has lost over 60% of its size", lambda run: _depletion(run) < 0.4),
    "overfished": ("It is overfished", _is_likely("overfished")),
    "slow": (
        "With no fishing, it is still below B_{MSY} in 2033",
        lambda run: chance_of_recovery(run) < 0.5,
    ),
    "four_fifths": ("It has lost over 80% of its size", lambda run: _depletion(run) < 0.2),
    "overfishing": ("Overfishing continued in 2003", _is_likely("overfishing")),
}


def exceptions(report: Report, conclusion: str) -> list[Reviewed]:
    """The reviewed runs in which a conclusion is more likely false than true."""
    holds = _CONCLUSIONS[conclusion][1]
    return [run for run in reviewed_runs(report, "status") if not holds(run)]


def always_holds(report: Report, *conclusions: str) -> bool:
    return not any(exceptions(report, conclusion) for conclusion in conclusions)


def conclusions_table(report: Report) -> TableExhibit:
    total, rows = len(report.scenarios("status")), []
    for conclusion, (words, _) in _CONCLUSIONS.items():
        against = exceptions(report, conclusion)
        rows.append(
            {
                "Conclusion of 2006": words,
                "Holds in": f"{total - len(against)} of {total} runs",
                "Does not hold in": "; ".join(run.label for run in against) or "–",
            }
        )
    return build_table(rows, notes=["A conclusion holds in a run if it is more likely than not."])


def headline_table(report: Report) -> TableExhibit:
    never = f"after {2003 + report.project.section(Rebuilding).most_years}"
    runs = (reviewed_runs(report, section, READINGS) for section in ("status", "rebuilding"))
    return build_table(
        {
            "Model": now.label,
            "Share of unfished": now.value("depletion//estimate", ".0%"),
            "B/B_{MSY}": now.value("stock_ratio//estimate", ".2f"),
            "F/F_{MSY}": now.value("f_ratio//estimate", "2s"),
            "Rebuilt with no fishing": later.value("unfished_year//value", "d") or never,
        }
        for now, later in zip(*runs, strict=True)
    )


def last_year_of_all_runs(report: Report, quantity: str) -> dict[str, float]:
    """Every fitted run's estimate, sensitivity runs and trials of conventions included."""
    return {
        name: report.output(*name.split("/")).frames["trajectory"][quantity].iloc[-1]
        for name in model_runs(report.project)
    }


def depletion_in_all_runs(report: Report) -> InlineValue:
    return InlineValue(span(last_year_of_all_runs(report, "depletion").values(), ".0%"))


def only_low_mortality_reaches_msy(report: Report) -> bool:
    ratios = last_year_of_all_runs(report, "stock_ratio")
    return [name for name, ratio in ratios.items() if ratio > 0.95] == [
        "age_structured/low_mortality"
    ]


def fails_in(report: Report, group: str, check: str = "") -> list[str]:
    """The models that fail a check of this group, whose name ends with `check`."""
    return [
        run.name.split("/")[0]
        for run in reviewed_runs(report, "diagnostics")
        if any(
            row.group == group and row.check.endswith(check) and row.passed is False
            for row in run.review.frames["verdicts"].itertuples()
        )
    ]


def ages_rebuild_later(report: Report) -> bool:
    """By fifty years or more, in every pair of runs."""
    years: dict[bool, list[float]] = {True: [], False: []}
    for run in reviewed_runs(report, "rebuilding"):
        year = run.value("unfished_year//value")
        years[run.name.startswith(_WITH_AGES)].append((year and year.number) or math.inf)
    return min(years[True]) >= max(years[False]) + 50


def peels_are_lower(report: Report) -> bool:
    return all(
        report.number(f"diagnostics/{model}.base/stock_ratio//mohns_rho") < -0.1
        for model in ("production", "state_space", "catch_free")
    )


def likeliest_recovery(report: Report) -> Reviewed:
    return max(reviewed_runs(report, "status"), key=chance_of_recovery)


def best_chance_of_recovery(report: Report) -> InlineValue:
    return InlineValue(f"{chance_of_recovery(likeliest_recovery(report)):.0%}")


def age_models_peak_near_half(report: Report) -> bool:
    catch_free = report.number("catch_free/base/SSBmsy//mode")
    return abs(catch_free - 0.5) < 0.1 and peaks_near_half(report)
