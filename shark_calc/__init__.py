"""A shark stock assessment that rebuilds itself from its inputs.

With data frames, use `biology`, `standardize` and `fit_production`. With a Stock Synthesis folder,
use `read_ss3`, and with a project's, `Report`. The names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shark_calc import biology
    from shark_calc.assessment.measures import Measures
    from shark_calc.assessment.model_fit import ModelFit
    from shark_calc.errors import SharkCalcError
    from shark_calc.exhibits.marking import exhibit
    from shark_calc.exhibits.report import Report
    from shark_calc.library.production import fit_production
    from shark_calc.library.ss3 import read_ss3
    from shark_calc.library.standardization import StandardizedIndex, standardize

__all__ = [
    "Measures",
    "ModelFit",
    "Report",
    "SharkCalcError",
    "StandardizedIndex",
    "biology",
    "exhibit",
    "fit_production",
    "read_ss3",
    "standardize",
]

# Each is loaded on first use, so that the command line starts without pandas.
_MODULES = {
    "Measures": "assessment.measures",
    "ModelFit": "assessment.model_fit",
    "Report": "exhibits.report",
    "SharkCalcError": "errors",
    "StandardizedIndex": "library.standardization",
    "exhibit": "exhibits.marking",
    "fit_production": "library.production",
    "read_ss3": "library.ss3",
    "standardize": "library.standardization",
}


def __getattr__(name: str) -> Any:
    if name == "biology":
        return import_module(f"{__name__}.biology")
    if name in _MODULES:
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
