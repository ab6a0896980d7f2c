"""A run of any other program, from a table of its trajectory or of its draws."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.imported.summary import results_of
from shark_calc.assessment.measures import UNSTATED_UNIT, Measures
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output

_NOT_CHECKED = (
    "A table does not show whether its run converged. Check that in the program's own output."
)


def run(rows: pd.DataFrame, options: Mapping[str, Any], meaning: Mapping[str, str]) -> Output:
    """`meaning` says what stock size and F are, and names any proxy."""
    rows = rows.reindex(columns=dict.fromkeys(["draw", *rows])).fillna({"draw": 0})
    rows = rows.assign(draw=rows["draw"].rank(method="dense").astype(int) - 1)
    rows = rows.sort_values(["draw", "year"], ignore_index=True)
    is_sampled, yearly = rows["draw"].any(), rows.drop(columns="MSY", errors="ignore")
    of_spawners = "spawners" in rows or meaning["stock_size"].startswith("spawn")
    measures = Measures(
        stock_size=meaning["stock_size"],
        stock_unit=(options["spawning_unit"] or UNSTATED_UNIT) if of_spawners else options["unit"],
        fishing=meaning["fishing"],
        catch_unit=options["unit"],
        proxy=meaning["proxy"],
    )
    estimates = []
    if "MSY" in rows:
        last = rows["MSY"][rows["year"] == rows["year"].max()]
        label, draws = (
            "Yield at the proxy" if measures.proxy else "MSY",
            last if is_sampled else None,
        )
        estimates.append(
            fit_tables.estimate_row("MSY", label, last.median(), draws, options["unit"])
        )
    fit = ModelFit(
        trajectory=fit_tables.medians_by_year(yearly),
        measures=measures,
        estimator="posterior_median" if is_sampled else "maximum_likelihood",
        draws=yearly if is_sampled else None,
        uncertainty="supplied" if is_sampled else None,
        estimates=fit_tables.estimates_frame(estimates),
        warnings=(_NOT_CHECKED,),
    )
    return Output.of_model(fit, results_of(fit))
