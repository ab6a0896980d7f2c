"""Joining the two parts' yearly means into an index, with its CV and limits."""

import numpy as np

from shark_calc.arrays import FloatArray

NORMAL_95 = 1.959963984540054
_SERIES_TERMS = 200


def finney(half_variance: FloatArray, df: int) -> FloatArray:
    """Finney's g, as ₀F₁(df/2; df·t/2): unbiased for exp(t), where t is a multiple of s²."""
    k = np.arange(_SERIES_TERMS)[:, None]
    ratios = half_variance * df / ((df + 2 * k) * (k + 1))
    return np.asarray(1 + np.cumprod(ratios, axis=0).sum(axis=0))


def lognormal_mean(
    log_mean: FloatArray, log_error: FloatArray, residual_variance: float, df: int
) -> tuple[FloatArray, FloatArray]:
    """The unbiased mean of a lognormal catch rate, and its CV (Lo et al. 1992).

    c = exp(m) g((s² - v)/2) and Var(c) = exp(2m) [g((s² - v)/2)² - g(s² - 2v)], where v is the
    variance of m. With very few sets either can be negative; their large-sample forms then serve.
    """
    variance = log_error**2
    correction = finney((residual_variance - variance) / 2, df)
    spread = correction**2 - finney(residual_variance - 2 * variance, df)
    usable = (correction > 0) & (spread > 0)
    correction = np.where(usable, correction, np.exp((residual_variance - variance) / 2))
    cv_squared = np.where(usable, spread / correction**2, np.expm1(variance))
    return np.exp(log_mean) * correction, np.sqrt(cv_squared)


def plain_mean(log_mean: FloatArray, log_error: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The back-transformed mean with no correction, and its CV."""
    return np.exp(log_mean), np.sqrt(np.expm1(log_error**2))


def modelled_proportion(logit: FloatArray, error: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The proportion of positive sets, and its CV by the delta method."""
    proportion = 1 / (1 + np.exp(-logit))
    return proportion, (1 - proportion) * error


def observed_proportion(positives: FloatArray, sets: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The observed proportion, and a CV that is not zero at 1: that of its Jeffreys posterior."""
    cv = np.sqrt((sets - positives + 0.5) / ((positives + 0.5) * (sets + 2)))
    return positives / np.maximum(sets, 1), cv


def lognormal_limits(
    index: FloatArray, cv: FloatArray, multiplier: float = NORMAL_95
) -> tuple[FloatArray, FloatArray]:
    """The index divided and multiplied by exp(multiplier × √ln(1 + CV²))."""
    factor = np.exp(multiplier * np.sqrt(np.log1p(cv**2)))
    return index / factor, index * factor
