"""A surplus production model, fitted to data frames."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import ArgumentError
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.indices import Settings as IndexSettings
from shark_calc.library.call import Call
from shark_calc.library.standardization import StandardizedIndex

Prior = tuple[float, float] | float | Mapping[str, Any]
_PRIOR_ARGUMENTS = {"r": "r", "K": "k", "initial_depletion": "initial_depletion"}
# By model: the setting of the likelihood under which the size of a constant CV has no effect.
_ESTIMATED_VARIANCE = {
    "state_space": ("index_cv", "ignore"),
    "production": ("weighting", "integrated"),
}
_ANY_CV = 0.3
_PHRASES = {
    r'state a "default_cv" under "indices" in assessment\.yml': "one for the rest, as in cv=0.3",
    r'say how many .+? one (.+?) is under "unit_factors" in the catch\'s settings': (
        r'pass unit="\1" if all the catch is in that unit'
    ),
    r"the stock's unit is": "unit= is",
    r'"life_table" needs the "demography" section\. Add it\.': "State the value itself.",
    r'this run needs the "demography" section\.\nAdd it\.': (
        '"life_table" is for a project.\nState the value itself: for r, its (mean, cv).'
    ),
    r'set "first_year" and a prior for "C0"': 'pass first_year= and priors={"C0": ...}',
    r'Check the catch and "first_year"': "Check the catch",
    r' \(in a scenario, write "C0: null"\)': "",
    r'Raise "max_draws"': 'Raise max_draws, as in sampler={"max_draws": 10**7}',
    r"Run longer chains": 'Run longer chains, as with sampler={"draws": 4000}',
    r"Give it an informative prior, or justify": "Give it a prior, as in k=(mean, cv), or justify",
    r", and `life_table` takes the inflection point from the `demography` section": "",
    r"(the cv of \w+ is .*\n)": r"\1A pair is (mean, cv), and not a range. ",
    r"the indices in indices": "the indices",
    r"Keep the CVs in one of the two files": "Drop them there, or leave out cv=",
}


def fit_production(
    catch: pd.DataFrame | pd.Series,
    indices: pd.DataFrame | pd.Series | StandardizedIndex | Sequence[StandardizedIndex],
    r: Prior,
    k: Prior | None = None,
    *,
    process_error: bool = True,
    cv: float | pd.DataFrame | pd.Series | None = None,
    initial_depletion: Prior | None = None,
    bmsy_over_k: float = 0.5,
    unit: str = "t",
    seed: int = 1,
    **settings: Any,
) -> ModelFit:
    """Fit a Bayesian surplus production model to a catch history and indices of abundance.

    A prior is `(mean, cv)` for a lognormal, a number to fix the parameter, or a dict as in
    `assessment.yml`, such as `{"distribution": "uniform", "lower": 0.01, "upper": 0.1}`.

    Parameters
    ----------
    catch : DataFrame or Series
        Dead removals, with no year missing. The years are a column `year`, or the index. Beside
        them is `catch`, a column for each fleet, or `fleet` and `catch`. Fleets are added up.
    indices : DataFrame, Series, StandardizedIndex or a list of StandardizedIndex
        Beside the years: `index` and `cv`, with `series` if there are several; or a column for
        each series, with its CVs in one such as "Survey CV". NaN is a year without a value.
    r : prior
        The intrinsic rate of increase, per year.
    k : prior, optional
        Carrying capacity, in the unit of the catch. By default it is log-uniform from 1 to 1000
        times the largest catch.
    process_error : bool
        If true, the state-space model of Meyer and Millar (1999), as in JABBA, sampled by NUTS.
        If false, the dynamics are exact, and the posterior comes from importance sampling.
    cv : float, DataFrame or Series, optional
        The CV of each index value that has none, or the CVs in a frame shaped like `indices`.
        With no CV at all, each series' variance is estimated from its residuals alone.
        Without process error, each series' overall variance is estimated in any case, so its CVs
        only weigh its years against each other.
    initial_depletion : prior, optional
        Biomass in the first year, as a share of K. By default it is lognormal, with a mean of 0.9
        and a CV of 0.2, and at most 1.1.
    bmsy_over_k : float
        Where production peaks: 0.5 is Schaefer's curve, and 0.368 is Fox's.
    unit : str
        The unit of the catch, and so of biomass.
    seed : int
        Seeds the sampler.
    **settings
        Other keys of a `state_space` run in `assessment.yml` or, without process error, of a
        `production` run. The main ones are `series`, `likelihood`, `sampler`, and `priors` for
        further parameters, as in `priors={"process_variance": 0.01}`.

    Returns
    -------
    ModelFit
        The same, number for number, as that run in a project. Read its `warnings` first.

    Raises
    ------
    SharkCalcError
        If the frames or the arguments are not valid, or no stock that the priors allow could have
        given the catch.

    Examples
    --------
    A simulated stock with r = 0.2 and K = 1,000 t gives 80 t a year, and ends at 0.83 of Bmsy:

    >>> import numpy as np, pandas as pd
    >>> from shark_calc import fit_production
    >>> biomass = [1000.0]
    >>> for _ in range(14):
    ...     biomass.append(biomass[-1] + 0.2 * biomass[-1] * (1 - biomass[-1] / 1000) - 80)
    >>> catch = pd.Series(80, index=range(2001, 2016))
    >>> noise = np.random.default_rng(1).lognormal(0, 0.1, 15)
    >>> index = pd.DataFrame({"index": biomass * noise, "cv": 0.1}, catch.index)
    >>> priors = {"r": (0.2, 0.3), "k": (1000, 1), "initial_depletion": 1}
    >>> fit = fit_production(catch, index, **priors, process_error=False)
    >>> fit.trajectory[["year", "stock_ratio"]].tail(1).round(1)
        year  stock_ratio
    14  2015          0.8
    """
    if not isinstance(process_error, bool | np.bool_):
        raise ArgumentError(
            f"process_error: {process_error!r} is not True or False.\n"
            'To set its size, pass priors={"process_variance": ...}.'
        )
    model = "state_space" if process_error else "production"
    if "K" in settings:
        raise ArgumentError("K: this argument is written in lower case.\nPass it as k=.")
    optional = {"K": k, "initial_depletion": initial_depletion}
    stated = {"r": r} | {key: given for key, given in optional.items() if given is not None}
    priors = {key: _prior(_PRIOR_ARGUMENTS[key], given) for key, given in stated.items()}
    priors |= _further_priors(settings.get("priors", {}))
    run = {**settings, "priors": priors, "bmsy_over_k": bmsy_over_k}
    root = f"{model}.base"
    places = dict.fromkeys((model, root), "fit_production") | {f"{root}.{key}": key for key in run}
    places |= {f"{root}.priors.{key}": argument for key, argument in _PRIOR_ARGUMENTS.items()}
    with Call(places | {"indices.default_cv": "cv"}, _PHRASES) as call:
        sections = {
            "catch": {"base": {"table": call.table("catch", catch, "catch")}},
            "indices": _index_section(call, indices, cv),
            model: {"base": run},
        }
        if cv is None:
            sections = _allowing_no_cvs(call, sections, model, unit)
        fit = call.run(call.project(sections, unit, seed))[Needs(model)].fit
    assert fit
    return replace(fit, label=run.get("label", fit.label), warnings=tuple(call.warnings))


def _prior(argument: str, given: Any) -> dict[str, Any]:
    if hasattr(given, "r_prior"):
        raise ArgumentError(f"{argument}: these are life tables.\nPass their `.r_prior` as r=.")
    if isinstance(given, Mapping) and "distribution" in given:
        return dict(given)
    if _is_number(given):
        return {"distribution": "fixed", "value": given}
    is_sequence = isinstance(given, tuple | list) or (isinstance(given, np.ndarray) and given.ndim)
    if is_sequence and len(given) == 2 and all(map(_is_number, given)):
        return {"distribution": "lognormal", "mean": given[0], "cv": given[1]}
    raise ArgumentError(
        f"{argument}: {given!r} is not a prior.\nGive (mean, cv) for a lognormal, a number to fix "
        'it, or a dict such as {"distribution": "uniform", "lower": 0.01, "upper": 0.1}.'
    )


def _further_priors(given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ArgumentError(
            f'priors: {given!r} is not a dict.\nName each, as in {{"process_variance": 0.01}}.'
        )
    for key in given.keys() & _PRIOR_ARGUMENTS.keys():
        raise ArgumentError(
            f"priors: {key} has an argument of its own.\nPass it as {_PRIOR_ARGUMENTS[key]}=."
        )
    return {key: _prior(f'priors, key "{key}"', prior) for key, prior in given.items()}


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _index_section(call: Call, indices: Any, cv: Any) -> dict[str, Any]:
    if isinstance(indices, StandardizedIndex):
        indices = indices.index
    elif isinstance(indices, list | tuple) and {*map(type, indices)} == {StandardizedIndex}:
        indices = pd.concat([survey.index for survey in indices], ignore_index=True)
    table = call.table("indices", indices, "indices")
    if cv is None or _is_number(cv):
        return {"table": table, "default_cv": cv}
    if isinstance(cv, pd.Series):
        cv = cv.rename("cv")
    elif not isinstance(cv, pd.DataFrame):
        raise ArgumentError(
            f"cv: this is of type {type(cv).__name__}.\n"
            "Give one number, or a data frame with the years and the columns of indices."
        )
    cvs = call.table("cv", cv, "indices")
    return {"table": {**table, "cv_file": "cv", "decimal": table["decimal"] and cvs["decimal"]}}


def _allowing_no_cvs(call: Call, sections: dict[str, Any], model: str, unit: str) -> dict[str, Any]:
    """If no index has a CV, a run that needs none. One that is missing among others is an error."""
    run, filled = sections[model]["base"], {**sections["indices"], "default_cv": _ANY_CV}
    if _has_cvs(call.project({**sections, "indices": filled}, unit)):
        return sections
    key, choice = _ESTIMATED_VARIANCE[model]
    likelihood = {key: choice, **run.get("likelihood", {})}
    if likelihood[key] != choice:
        return sections
    call.warn(
        "indices: there are no CVs, so the years of a series weigh alike, and its variance is "
        "estimated from its residuals. If you have CVs, pass them as cv=."
    )
    return {**sections, "indices": filled, model: {"base": {**run, "likelihood": likelihood}}}


def _has_cvs(project: Project) -> bool:
    table = project.section(IndexSettings).table
    assert table
    rows = project.read(table)
    return "cv" in rows and bool(rows["cv"].notna().any())
