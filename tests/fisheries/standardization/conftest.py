import numpy as np
import pandas as pd
import pytest

from shark_calc.fisheries.standardization.delta import Method, standardize
from shark_calc.fisheries.standardization.records import SetRecords


@pytest.fixture
def sets():
    """An unbalanced simulated survey in which area and depth matter, and bait does not."""
    rng = np.random.default_rng(1)
    count = 900
    year = rng.integers(0, 5, count)
    area = rng.binomial(2, 0.3 + 0.1 * year)
    depth = rng.normal(size=count)
    effort = rng.uniform(0.5, 2, count)
    present = rng.random(count) < 1 / (1 + np.exp(0.5 + 0.2 * year - area - 0.6 * depth))
    mean = effort * np.exp(1 - 0.15 * year + 0.5 * area + 0.3 * depth)
    return pd.DataFrame(
        {
            "year": 2001 + year,
            "area": np.array(["east", "north", "west"])[area],
            "bait": rng.choice(["fish", "squid"], count),
            "depth": 50 + 10 * depth,
            "effort": effort,
            "catch": present * (1.0 + rng.poisson(mean * rng.lognormal(0, 0.5, count))),
        }
    )


@pytest.fixture
def fit():
    """Standardize a frame; other keywords are those of `Method`."""

    def run(frame, factors=("area",), covariates=(), **method):
        variables = ({name: frame[name] for name in names} for names in (factors, covariates))
        records = SetRecords.of(frame["year"], frame["catch"], frame["effort"], *variables)
        return standardize(records, Method(**method))

    return run
