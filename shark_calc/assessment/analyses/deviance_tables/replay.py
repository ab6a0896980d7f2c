"""Recomputing all that follows from the printed tables of a standardization."""

import pandas as pd

from shark_calc.assessment.analyses.deviance_tables.final_models import criteria, type_three_test
from shark_calc.assessment.analyses.deviance_tables.printed_part import PrintedPart, of_other_sets
from shark_calc.assessment.analyses.deviance_tables.yearly import count_results, index_results
from shark_calc.assessment.output import Output, Result
from shark_calc.fisheries.standardization.index import lognormal_limits
from shark_calc.fisheries.standardization.selection import Rule, Trial, entered_terms
from shark_calc.inputs.sections.deviance_tables import Settings, terms_of


def run(
    settings: Settings,
    deviances: pd.DataFrame,
    yearly: pd.DataFrame,
    final_models: pd.DataFrame | None,
    type_three: pd.DataFrame | None,
) -> Output:
    """`models` has the rule's verdict on each printed model, and `selected` its final models."""
    groups = deviances.fillna({"parent": "", "term": ""}).groupby(["series", "part"], sort=False)
    parts = {(series, part): PrintedPart(series, part, rows) for (series, part), rows in groups}
    results: list[Result] = []
    models, selected = [], []
    for part in parts.values():
        trials = part.replay(Rule(**settings.rule.model_dump()))
        entered = ["*".join(term) for term in entered_terms(trials)]
        results += part.derived(settings.ratio_decimals)
        results += [Result("entry", n, key=part.key(term)) for n, term in enumerate(entered, 1)]
        results.append(Result("terms", len(entered), key=part.key("selected")))
        models.append(part.rows.assign(outcome=_outcomes(part, trials)))
        selected.append({"series": part.series, "part": part.part, "terms": " + ".join(entered)})
    if final_models is not None:
        for row in final_models.itertuples():
            part = parts[row.series, row.part]
            positives = yearly.loc[yearly["series"] == row.series, "positive_sets"]
            results += criteria(part, row.terms, row.minus_2_res_ll, positives)
    if type_three is not None:
        for row in type_three.itertuples():
            results += type_three_test(parts[row.series, row.part], row.term, row.chi_square)
    for series, rows in yearly.groupby("series", sort=False):
        results += count_results(series, rows)
        results += index_results(series, rows, settings.limit_multiplier, settings.changes)
    lower, upper = lognormal_limits(yearly["index"], yearly["cv"], settings.limit_multiplier)
    frames = {
        "models": pd.concat(models, ignore_index=True),
        "selected": pd.DataFrame(selected),
        "yearly": yearly.assign(lower=lower, upper=upper),
    }
    return Output(results, frames)


def _outcomes(part: PrintedPart, trials: list[Trial]) -> list[str]:
    """Empty for a printed model that the rule does not reach."""
    verdicts = {
        (frozenset(map(frozenset, trial.parent)), frozenset([frozenset(trial.term)])): trial.outcome
        for trial in trials
    }
    return [
        "other sets"
        if of_other_sets(row)
        else verdicts.get((terms_of(row.parent), terms_of(row.term)), "")
        for row in part.rows.itertuples()
    ]
