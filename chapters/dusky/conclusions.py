"""The conclusions of the 2006 dusky assessment, tested against each reviewed run."""

import math
from collections.abc import Callable

from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.review.sentences import span
from shark_calc.exhibits.review.status import measures_note
from shark_calc.exhibits.table import build_table

from .age_structured_claims import peaks_near_half
from .years import HORIZON, last_year

MODELS = ("production", "state_space", "catch_free", "age_structured")
READINGS = [f"{model}/{reading}" for model in MODELS for reading in ("base", "as_written")]
_WITH_AGES = ("catch_free", "age_structured")
_TOO_CLOSE = (0.45, 0.55)  # Three Monte Carlo errors either side of even, at 1,000 draws.


def _chance_below(depletion: float) -> Callable[[Reviewed], float]:
    return lambda run: float((run.review.frames["draws"]["depletion"] < depletion).mean())


def _chance_of(state: str) -> Callable[[Reviewed], float]:
    return lambda run: run.review.number(state, "probability")


def chance_of_recovery(run: Reviewed) -> float:
    """The chance of being at or above Bmsy at the projections' end, with no fishing."""
    name = run.name.replace("/", ".")
    matrix = run.report.output("rebuilding", name).frames["matrix"]
    end = last_year(run.report) + HORIZON
    return float(matrix.query(f"level == 0 and year == {end}")["above_bmsy"].iloc[0])


_CONCLUSIONS: dict[str, tuple[str, Callable[[Reviewed], float]]] = {
    "depleted": ("The stock has lost over 60% of its size", _chance_below(0.4)),
    "overfished": ("It is overfished", _chance_of("overfished")),
    "slow": (
        "With no fishing, it is still below B_{{MSY}} in {end}",
        lambda run: 1 - chance_of_recovery(run),
    ),
    "four_fifths": ("It has lost over 80% of its size", _chance_below(0.2)),
    "overfishing": ("Overfishing continued in {last}", _chance_of("overfishing")),
}


def exceptions(report: Report, conclusion: str) -> list[Reviewed]:
    """The reviewed runs in which a conclusion is not clearly more likely true than false."""
    chance = _CONCLUSIONS[conclusion][1]
    return [run for run in reviewed_runs(report, "status") if chance(run) <= _TOO_CLOSE[1]]


def always_holds(report: Report, *conclusions: str) -> bool:
    return not any(exceptions(report, conclusion) for conclusion in conclusions)


def conclusions_table(report: Report) -> TableExhibit:
    total, rows, last = len(report.scenarios("status")), [], last_year(report)
    for conclusion, (words, chance) in _CONCLUSIONS.items():
        others = exceptions(report, conclusion)
        close = [run.label for run in others if chance(run) >= _TOO_CLOSE[0]]
        rows.append(
            {
                "Conclusion of 2006": words.format(last=last, end=last + HORIZON),
                "Holds in": f"{total - len(others)} of {total} runs",
                "Too close to call in": "; ".join(close) or "–",
                "Fails in": "; ".join(r.label for r in others if r.label not in close) or "–",
            }
        )
    note = "A conclusion fails where its probability is under {}, and holds where it is over {}."
    return build_table(rows, notes=[note.format(*_TOO_CLOSE)])


def headline_table(report: Report) -> TableExhibit:
    never = f"after {last_year(report) + report.settings('rebuilding').most_years}"
    runs = (reviewed_runs(report, section, READINGS) for section in ("status", "rebuilding"))
    rows = [
        {
            "Model": now.label,
            "Share of unfished": now.value("depletion//estimate", ".0%"),
            "B/B_{MSY}": now.value("stock_ratio//estimate", ".2f"),
            "F/F_{MSY}": now.value("f_ratio//estimate", "2s"),
            "Rebuilt with no fishing": later.value("unfished_year//value", "d") or never,
        }
        for now, later in zip(*runs, strict=True)
    ]
    note = (
        f"{measures_note(reviewed_runs(report, 'status', READINGS))} The share of unfished is of "
        "spawning output in the catch-free model, and of all biomass in the others."
    )
    return build_table(rows, notes=[note])


def above_half_of_bmsy(report: Report) -> list[str]:
    runs = reviewed_runs(report, "status")
    return [run.name for run in runs if run.review.number("stock_ratio", "estimate") > 0.5]


def last_year_of_all_runs(report: Report, quantity: str) -> dict[str, float]:
    """Every fitted run's estimate, sensitivity runs and trials of conventions included."""
    names = (f"{model}/{scenario}" for model in MODELS for scenario in report.scenarios(model))
    return {name: report.fit(name).trajectory[quantity].iloc[-1] for name in names}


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


def main_conclusion_holds(report: Report) -> bool:
    return always_holds(report, "depleted", "overfished", "slow")


def run_count(report: Report) -> str:
    return str(sum(len(report.scenarios(model)) for model in MODELS))


def half_spares_age_structured_alone(report: Report) -> bool:
    return above_half_of_bmsy(report) == ["age_structured/base", "age_structured/as_written"]


def state_space_recovers_best(report: Report) -> bool:
    return likeliest_recovery(report).name.startswith("state_space")


def ages_find_overfishing(report: Report) -> bool:
    return not any(run.name.startswith(_WITH_AGES) for run in exceptions(report, "overfishing"))


def state_space_is_unbounded(report: Report) -> bool:
    return "state_space" in fails_in(report, "Priors and bounds", "prior for K")


def catch_free_has_several_modes(report: Report) -> bool:
    return len(report.output("catch_free").frames["modes"]) > 1


def age_structured_is_unbiased(report: Report) -> bool:
    return "age_structured" not in fails_in(report, "Retrospective bias")


def vims_fails_in_every_model(report: Report) -> bool:
    groups = ("Runs test", "Hindcast skill")
    return all(len(fails_in(report, group, "VIMS")) == len(MODELS) for group in groups)
