"""What the analyst says of a run that its files cannot."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ImportOptions:
    """`unit` is that of catch and biomass. `seed` is for draws from a covariance matrix."""

    unit: str = "t"
    spawning_unit: str | None = None
    use_mcmc: bool = True
    seed: int = 1
