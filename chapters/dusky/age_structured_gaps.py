"""What the reconstruction of the 2006 runs tried, and how far it got."""

from collections.abc import Mapping
from typing import Any

from shark_calc.exhibits.age_structured.runs import ANALYSIS
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

from .age_structured_tables import MSY_YEAR
from .years import PRINTED_YEAR


def score(report: Report, item: str) -> str:
    """How many cells of a printed table are reproduced, as "3 of 4"."""
    status = report.ledger.query("source == 'dusky' and item == @item")["status"]
    return f"{(status == 'reproduced').sum()} of {len(status)}"


def given_catches(report: Report) -> str:
    """How many cells are reproduced by the runs that are given the printed historical catches."""
    rows = report.ledger[report.ledger["result"].str.match(f"{ANALYSIS}/printed_19")]
    return str((rows["status"] == "reproduced").sum())


def mostly_wider(report: Report) -> bool:
    """Whether most of the CVs that differ from print are larger."""
    rows = report.ledger[report.ledger["result"].str.fullmatch(f"{ANALYSIS}/.*/cv")]
    rows = rows[rows["status"] == "differs"]
    return bool((rows["computed"] > rows["printed_value"]).mean() > 0.5)


def conventions_table(report: Report) -> TableExhibit:
    """The mode under each convention tried, beside the printed values."""
    groups = {
        "Baseline": {
            "base": "Reconstructed",
            "weighted_q": "Weighted catchability (their eq. 4.4)",
            "scaled_cv": "Variances of their eq. 4.3",
            "input_cv": "Variances equal to the squared CVs",
            "all_in_weight": "Every index in weight",
            "as_written": "Everything as written",
        },
        "Equal weighting": {
            "equal": "Reconstructed",
            "dressed_weight": "Catch left as dressed weight",
        },
        "Low mortality": {
            "low_mortality": "Weighted catchability, as reported here",
            "low_mortality_plain_q": "Unweighted catchability",
        },
    }
    names = {
        "B_{0} (million kg)": ("virgin_biomass/", ".2f", 1e6),
        "Pup survival": ("pup_survival/", ".2f", 1),
        f"B_{{{PRINTED_YEAR}}}/B_{{0}}": (f"depletion/{PRINTED_YEAR}", ".2f", 1),
        f"u_{{{MSY_YEAR}}}": (f"exploitation/{MSY_YEAR}", ".3f", 1),
    }
    rows: list[dict[str, Any]] = []
    for group, runs in groups.items():
        main = next(iter(runs))
        rows.append({"Convention": "Printed", "Run": group, **_printed_point(report, main, names)})
        for run, label in runs.items():
            cells = {
                heading: report.value(f"{ANALYSIS}/{run}/{name}/mode", spec, per=per)
                for heading, (name, spec, per) in names.items()
            }
            rows.append({"Convention": label, "Run": group, **cells})
    note = (
        "Printed values are modes where the paper gives them, and otherwise posterior means. The "
        f"printed rate for {MSY_YEAR} is the product of the last two columns of their Table 4.13."
    )
    return build_table(rows, group="Run", notes=[note])


def _printed_point(
    report: Report, run: str, names: Mapping[str, tuple[str, str, float]]
) -> dict[str, str]:
    def printed(name: str) -> float:
        twins = (report.value(f"{ANALYSIS}/{run}/{name}/{s}").published for s in ("mode", "mean"))
        return float(next(filter(None, twins)))

    rate = printed(f"f_ratio/{MSY_YEAR}") * printed("exploitation_at_msy/")
    return {
        heading: format((rate if name.startswith("exploitation") else printed(name)) / per, spec)
        for heading, (name, spec, per) in names.items()
    }
