"""All results of an assessment as one long table."""

from collections.abc import Mapping

import pandas as pd

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.output import Output
from shark_calc.csv_text import csv_text

ADDRESS_COLUMNS = ["analysis", "scenario", "quantity", "key", "statistic"]
FILE_COLUMNS = [*ADDRESS_COLUMNS, "value", "unit", "mc_error"]


def results_table(outputs: Mapping[Needs, Output]) -> pd.DataFrame:
    """The columns of `results.csv` and `rounding`, indexed by address."""
    rows = [
        (*name, r.quantity, str(r.key), r.statistic, r.value, r.unit, r.mc_error, r.rounding)
        for name, output in outputs.items()
        for r in output.results
    ]
    table = pd.DataFrame(rows, columns=[*FILE_COLUMNS, "rounding"])
    return by_address(table.astype({"value": float, "mc_error": float, "rounding": float}))


def by_address(table: pd.DataFrame) -> pd.DataFrame:
    parts = table[ADDRESS_COLUMNS].fillna("")
    return table.set_axis(["/".join(row) for row in parts.itertuples(index=False)])


def results_csv(table: pd.DataFrame, digits: int = 10) -> str:
    short = table[FILE_COLUMNS].assign(mc_error=table["mc_error"].map("{:.3g}".format))
    return csv_text(short, digits)
