"""Summaries of a run's fit to its length or age samples: its detail "compositions", of one kind."""

import numpy as np
import pandas as pd

_NORMAL_95 = 1.96
_SHARES = ["observed", "expected"]


def pooled(samples: pd.DataFrame) -> pd.DataFrame:
    """Shares by fleet, sex and bin. A fleet's sexed and unsexed samples each add up to 1."""
    rows = _in_numbers(samples).assign(is_sexed=samples["sex"] != "Both sexes")
    totals = rows.groupby(["fleet", "is_sexed", "sex", "bin"], sort=False)[_SHARES].sum()
    shares = totals / totals.groupby(["fleet", "is_sexed"]).transform("sum")
    shares = shares.reset_index().drop(columns="is_sexed")
    order = shares.groupby("fleet", sort=False).ngroup()
    return shares.iloc[np.lexsort((shares["bin"], shares["sex"], order))].reset_index(drop=True)


def mean_sizes(samples: pd.DataFrame) -> pd.DataFrame:
    """By fleet and year, with the multinomial limits of the observed mean (Francis 2011).

    A length stands at the middle of its bin, and the last bin is as wide as the one before it.
    """
    size = samples["bin"]
    if (samples["kind"] == "Length").all() and len(edges := np.unique(size)) > 1:
        widths = np.diff(edges)
        size = size + size.map(dict(zip(edges, [*widths, widths[-1]], strict=True))) / 2
    rows = _in_numbers(samples)
    sums = (
        rows[["fleet", "year", *_SHARES]]
        .assign(
            of_observed=rows["observed"] * size,
            of_expected=rows["expected"] * size,
            of_squares=rows["expected"] * size**2,
        )
        .groupby(["fleet", "year"], sort=False)
        .sum()
    )
    sums = sums[sums["observed"] > 0]
    observed, expected = (sums[f"of_{name}"] / sums[name] for name in _SHARES)
    variance = (sums["of_squares"] / sums["expected"] - expected**2).clip(lower=0)
    reach = _NORMAL_95 * np.sqrt(variance / sums["observed"])
    limits = {"lower_95": observed - reach, "upper_95": observed + reach}
    return pd.DataFrame({"observed": observed, "expected": expected, **limits}).reset_index()


def _in_numbers(samples: pd.DataFrame) -> pd.DataFrame:
    return samples.assign(**{name: samples[name] * samples["sample_size"] for name in _SHARES})
