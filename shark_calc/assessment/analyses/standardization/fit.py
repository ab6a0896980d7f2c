"""Standardizing every series of one survey, real or simulated."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from shark_calc.assessment.analyses.standardization.frames import part_frames
from shark_calc.assessment.analyses.standardization.lengths import length_frequencies
from shark_calc.assessment.analyses.standardization.series import standardize_column, yearly_frame
from shark_calc.assessment.analyses.standardization.simulated import simulated_survey
from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.inputs.sections.standardization import Survey

_NUMERICAL_ERROR = 1e-6  # Relative; the tolerance of the mixed model's iterations.


def run(survey: Survey, sets: pd.DataFrame | None, seed: int) -> Output:
    """A simulated survey's output has no `indices` frame, so it cannot reach a model."""
    truth = None
    if survey.sets:
        sets = survey.columns.select(sets, survey.sets.file)
    elif survey.simulate:
        sets, lengths, truth = simulated_survey(survey.simulate, seed)
    pieces = defaultdict(list)
    results: list[Result] = []
    for series, column in survey.catch.items():
        try:
            result = standardize_column(sets, survey.columns, column, survey.method)
        except AnalysisError as error:
            raise AnalysisError(f"{series}: {error}") from None
        yearly = yearly_frame(result)
        if truth is not None:
            yearly["truth"] = truth[column].to_numpy()
        results += _results(series, yearly)
        pieces["yearly"].append(yearly.assign(series=series))
        pieces["notes"].append(pd.DataFrame({"note": result.notes, "series": series}))
        for part in (result.presence, result.positive):
            for name, frame in part_frames(part, seed).items():
                pieces[name].append(frame.assign(series=series, part=part.fitted_sets.family.name))
    frames = {name: pd.concat(parts, ignore_index=True) for name, parts in pieces.items()}
    if survey.sets:
        frames["indices"] = frames["yearly"][["year", "series", "index", "cv"]].dropna()
    else:
        frames["lengths"] = length_frequencies(lengths)
        yearly = frames["yearly"]
        covered = yearly["truth"].between(yearly["lower"], yearly["upper"])
        results.append(Result("coverage", covered.mean()))
    notes = [f"{row.series}: {row.note}" for row in frames["notes"].itertuples()]
    return Output(results, frames, warnings=notes if survey.sets else ())


def _results(series: str, yearly: pd.DataFrame) -> Iterator[Result]:
    yield Result("sets", yearly["n"].sum(), key=series)
    yield Result("proportion_positive", yearly["n_positive"].sum() / yearly["n"].sum(), key=series)
    for row in yearly.dropna(subset="cv").to_dict("records"):
        for statistic, value in {"value": row["index"], "cv": row["cv"]}.items():
            key = f"{series} {row['year']}"
            yield Result("index", value, statistic, key, mc_error=_NUMERICAL_ERROR * value)
