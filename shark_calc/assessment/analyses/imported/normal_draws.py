"""Draws from the estimates and the covariance that a program reports."""

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray

DRAWS = 2000


def correlation_matrix(pairs: pd.DataFrame, labels: pd.Index) -> FloatArray:
    """In the order of `labels`. A pair that is not listed has no correlation."""
    first, second = (labels.get_indexer(pd.Index(pairs[end])) for end in ("first", "second"))
    correlation = np.eye(len(labels))
    correlation[first, second] = correlation[second, first] = pairs["correlation"]
    return correlation


def normal_draws(
    mean: FloatArray, sd: FloatArray, correlation: FloatArray, seed: int
) -> FloatArray:
    """By [draw, quantity]. They come in mirrored pairs, so that their median is the estimate.

    Derived quantities outnumber parameters, and correlations are printed to a few digits, so the
    matrix is singular and slightly indefinite. Its symmetric root allows for both, and unlike its
    eigenvectors it is the same on every machine.
    """
    values, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(values.clip(0))) @ vectors.T
    half = np.random.default_rng(seed).standard_normal((DRAWS // 2, len(mean))) @ root
    return mean + sd * np.concatenate([half, -half])
