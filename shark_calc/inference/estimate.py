"""What every sampler reports: values with their errors, and checks with their remedies."""

from dataclasses import dataclass
from typing import NamedTuple

PRIORS = "Priors and bounds"


class Estimate(NamedTuple):
    """A simulated value and its Monte Carlo standard error."""

    value: float
    mc_error: float


@dataclass(frozen=True)
class Check:
    """One row of a pass or fail table."""

    check: str
    value: float
    limit: float
    passed: bool
    remedy: str
    group: str = "Convergence"
