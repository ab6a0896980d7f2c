"""How many of the published results were reproduced."""

import numpy as np
import pandas as pd

from shark_calc.audit.ledger import FILE_COLUMNS, STATUSES
from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.reproduction.order import in_reading_order
from shark_calc.exhibits.table import build_table

_KINDS = {"Arithmetic": ["arithmetic", "direction"], "Fitted": ["fitted", "probability"]}
_LOOKS = {
    "reproduced": (theme.BLUE, "."),
    "differs": (theme.VERMILION, "x"),
    "erratum": (theme.INK, "^"),
}
_LARGEST_RATIO = 10
_SMALLEST_SHOWN = 1e-5  # Tinier P values would stretch the axes.
_FEWEST_FOR_A_SHARE = 20


def count(report: Report, *statuses: str) -> InlineValue:
    """How many published results have one of these statuses; by default, any."""
    return InlineValue(f"{report.ledger['status'].isin(statuses or STATUSES).sum():,}")


def score(report: Report, kind: str | None = None) -> InlineValue:
    """The share reproduced, of all that could be compared or of one kind: Arithmetic or Fitted."""
    return InlineValue(_share(report.ledger, kind))


def paper_score(report: Report, source: str) -> InlineValue:
    return InlineValue(_share(report.ledger[report.ledger["source"] == source]))


def strict_score(report: Report) -> InlineValue:
    """Without repeats of one computed value, or probabilities that are printed as 0 or 1."""
    rows = report.ledger
    is_certain = (rows["tolerance"] == "probability") & rows["printed_value"].isin([0, 1])
    return InlineValue(_share(rows[~is_certain].drop_duplicates(["source", "computed", "status"])))


def _share(rows: pd.DataFrame, kind: str | None = None) -> str:
    compared = rows[rows["status"].isin(["reproduced", "differs"])]
    if kind:
        compared = compared[compared["tolerance"].isin(_KINDS[kind])]
    if compared.empty:
        return "–"
    share = compared["status"].eq("reproduced").mean()
    if len(compared) < _FEWEST_FOR_A_SHARE:
        return f"{compared['status'].eq('reproduced').sum()}/{len(compared)}"
    return f"{min(share, 0.99) if share < 1 else 1:.0%}"  # Never rounded up to all.


def score_table(report: Report) -> TableExhibit:
    ledger = in_reading_order(report, report.ledger)
    rows = [
        {
            "Paper": paper,
            **{("Results", s.capitalize()): f"{rows['status'].eq(s).sum():,}" for s in STATUSES},
            **{("Share reproduced", kind): _share(rows, kind) for kind in _KINDS},
            ("Share reproduced", "Both"): _share(rows),
        }
        for paper, rows in [*ledger.groupby("paper", sort=False), ("All", ledger)]
    ]
    note = "The shares leave out errata and transcribed values, which cannot be reproduced."
    return build_table(rows, notes=[note])


def agreement_figure(report: Report) -> FigureExhibit:
    rows = report.ledger.astype({"printed_value": float, "computed": float})
    rows = rows[(rows["printed_value"] * rows["computed"] > 0) & (rows["tolerance"] != "direction")]
    rows = rows[rows[["printed_value", "computed"]].abs().min(axis=1) >= _SMALLEST_SHOWN]
    ratio = rows["computed"] / rows["printed_value"]
    figure, (values, ratios) = theme.new_figure(2, 2, row_height=3.3)
    for status, (colour, marker) in _LOOKS.items():
        some = rows[rows["status"] == status]
        printed, style = some["printed_value"].abs(), {"color": colour, "mew": 0.6, "alpha": 0.6}
        values.loglog(printed, some["computed"].abs(), marker, label=status.capitalize(), **style)
        clipped = ratio[some.index].clip(1 / _LARGEST_RATIO, _LARGEST_RATIO)
        ratios.loglog(printed, clipped, marker, **style)
    values.set(xlabel="Published", ylabel="Computed")
    ratios.set(xlabel="Published", ylabel="Computed over published")
    ratios.set_yticks([0.1, 0.2, 0.5, 1, 2, 5, 10], ["≤ 0.1", "0.2", "0.5", "1", "2", "5", "≥ 10"])
    for axes in (values, ratios):
        axes.minorticks_off()
    theme.legend_below(figure, [values])
    near, far = (np.abs(ratio - 1) <= 0.03).mean(), (np.abs(np.log2(ratio)) > 1).mean()
    alt = (
        f"Of {len(rows):,} computed values, {near:.0%} are within 3% of the published ones, and "
        f"{far:.0%} are more than a factor of two away."
    )
    data = rows[FILE_COLUMNS].drop(columns="reason")
    data = data.assign(published_as_number=rows["printed_value"], computed_over_published=ratio)
    return FigureExhibit(figure, alt, data)
