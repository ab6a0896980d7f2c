"""Arranges catches and indices for the state-space model, and sets each observation's variance."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.errors import AnalysisError
from shark_calc.inference.priors import log_sd_from_cv
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space.model import StateSpaceObservations

IndexCv = Literal["add", "weight", "ignore"]


def observe(
    catch: FloatArray,
    series: Sequence[IndexSeries],
    *,
    index_cv: IndexCv = "add",
    fixed_sd: float = 0.0,
    peel: int = 0,
) -> StateSpaceObservations:
    """Data for a model with one state for each ``catch``, which is NaN where it is unknown.

    The variance of ln I is ``fixed_sd``^2 plus, for an estimated variance v:

    - ``add``: ln(1 + CV^2) + v, as in Winker et al. (2018);
    - ``weight``: v CV^2 / mean(CV^2), the mean being over that series;
    - ``ignore``, and any series with no CVs: v.

    Index values in the last ``peel`` years are kept but not fitted.
    """
    _check(catch, series, index_cv)
    years = len(catch)
    log_index, fitted, known = np.zeros((3, len(series), years))
    share = np.ones_like(known)
    for row, one in enumerate(series):
        at = row, one.position
        log_index[at], fitted[at] = np.log(one.index), one.position < years - peel
        if index_cv == "add":
            known[at] = np.nan_to_num(log_sd_from_cv(one.cv) ** 2)
        elif index_cv == "weight" and not np.isnan(one.cv).all():
            share[at] = one.cv**2 / np.mean(one.cv**2)
    if fitted.sum(axis=1).max() < 2:
        raise AnalysisError(f"A peel of {peel} years leaves no index with two points. Peel fewer.")
    return StateSpaceObservations(
        catch=np.nan_to_num(catch),
        catch_is_unknown=np.isnan(catch).astype(float),
        log_index=log_index,
        fitted=fitted,
        known_variance=known + fixed_sd**2,
        variance_share=share,
        informed=np.arange(years) <= np.flatnonzero(fitted.any(axis=0)).max(),
    )


def _check(catch: FloatArray, series: Sequence[IndexSeries], index_cv: IndexCv) -> None:
    if not np.nansum(catch) > 0:
        raise AnalysisError(
            "Every catch is zero, so nothing sets the scale of the stock. "
            "A production model needs some catch."
        )
    if not series:
        raise AnalysisError("No abundance index is left to fit. Select at least one series.")
    for one in series:
        if len(one.index) < 2:
            raise AnalysisError(
                f'The index "{one.name}" has {len(one.index)} usable point(s): one point only sets '
                "the catchability and says nothing of the trend. Add years, or leave it out."
            )
        missing = np.isnan(one.cv)
        if index_cv != "ignore" and missing.any() and not missing.all():
            raise AnalysisError(
                f'The index "{one.name}" lacks a CV in {missing.sum()} of {missing.size} years. '
                'Give every CV or none for this series, or set "index_cv: ignore".'
            )
