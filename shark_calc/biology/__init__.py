"""Growth, maturity, natural mortality, life tables and steepness, from data frames.

The names in `__all__` are public. The modules of this package hold the mathematics behind them,
and are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shark_calc.library.biology import (
        Demography,
        MortalityEstimates,
        SpecimenFit,
        Steepness,
        fit_growth,
        fit_maturity,
        natural_mortality,
        simulate_life_tables,
        steepness,
    )

# None may be the name of a module here: importing that module would replace it.
__all__ = [
    "Demography",
    "MortalityEstimates",
    "SpecimenFit",
    "Steepness",
    "fit_growth",
    "fit_maturity",
    "natural_mortality",
    "simulate_life_tables",
    "steepness",
]


def __getattr__(name: str) -> Any:
    # An import statement would tie the mathematics, and every job's cache key, to the library.
    if name in __all__:
        return getattr(import_module("shark_calc.library.biology"), name)
    raise AttributeError(
        f"module {__name__!r} has no attribute {name!r}. It offers: {', '.join(__all__)}."
    )


def __dir__() -> list[str]:
    return list(__all__)
