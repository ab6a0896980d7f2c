"""What follows for a printed final model: its information criteria and its Type III tests."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.deviance_tables.printed_part import PrintedPart, rounded_results
from shark_calc.assessment.output import Result
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.records import YEAR
from shark_calc.fisheries.standardization.selection import chi_square_p
from shark_calc.fisheries.standardization.summaries import only_term_wald, year_only_reml


def criteria(
    part: PrintedPart, terms: str, printed: float, positives: pd.Series
) -> Iterator[Result]:
    """As in SAS MIXED: one parameter, the residual variance, on the residual degrees of freedom."""
    model = part.model(terms)

    def penalized(minus_2_res_ll: float) -> dict[str, float]:
        return {"aic": minus_2_res_ll + 2, "bic": minus_2_res_ll + math.log(model.df)}

    def computed(deviance: FloatArray) -> dict[str, float]:
        value = year_only_reml(deviance[0], positives.to_numpy(float))
        return {"minus_2_res_ll": value, **penalized(value)}

    def wald(deviances: FloatArray) -> dict[str, float]:
        statistic = only_term_wald(deviances[0], deviances[1], model.df)
        return {"type_three_chi_square": statistic, **_tested(statistic, part.parameters(YEAR))}

    if np.isfinite(printed):
        yield from rounded_results(part.key(terms), lambda value: penalized(value[0]), [printed])
    elif (part.part, terms) == ("lognormal", YEAR) and len(positives) and positives.notna().all():
        yield from rounded_results(part.key(terms), computed, [model.deviance])
        yield from rounded_results(part.key(terms), wald, [part.model("").deviance, model.deviance])
    else:
        raise AnalysisError(
            f'The final model "{part.key(terms)}" has no minus_2_res_ll. Fill it in: it follows '
            "only for a lognormal model of year alone, from the yearly counts of positive sets."
        )


def type_three_test(part: PrintedPart, term: str, statistic: float) -> Iterator[Result]:
    df = part.parameters(term)
    return rounded_results(part.key(term), lambda value: _tested(value[0], df), [statistic])


def _tested(statistic: float, df: int) -> dict[str, float]:
    return {"type_three_df": df, "type_three_p": chi_square_p(statistic, df)}
