"""The import paths that the dusky chapters of release 0.1.0 use.

That code now lives beside the example's chapters, and a project of that release has no copy. So
each old path gives the names of the example that ships with the package, never the project's own.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from shark_calc.example import EXAMPLE_CODE

PAPER_NAMES = {
    "dusky": "Dusky assessment",
    "mortality": "Natural mortality",
    "steepness": "Biological inputs",
    "coastspan": "COASTSPAN",
}
"""For a project with no `data/published/sources.csv`, which that release did not write."""

_SHIPPED = "shark_calc.released.dusky"
_MOVED = {
    "shark_calc.exhibits.age_structured.claims": ["age_structured_claims"],
    "shark_calc.exhibits.age_structured.gaps": ["age_structured_gaps"],
    "shark_calc.exhibits.age_structured.published": ["age_structured_tables"],
    "shark_calc.exhibits.biology.claims": ["biology_claims"],
    "shark_calc.exhibits.biology.published": ["biology_tables"],
    "shark_calc.exhibits.catch_free.published": [
        "catch_free_runs",
        "catch_free_tables",
        "catch_free_claims",
    ],
    "shark_calc.exhibits.fisheries.published": ["fisheries_tables", "fisheries_claims"],
    "shark_calc.exhibits.production.claims": ["production_claims"],
    "shark_calc.exhibits.production.published": ["production_runs"],
    "shark_calc.exhibits.review.published": ["conclusions"],
    "shark_calc.exhibits.standardization.published": ["standardization_tables"],
    "shark_calc.exhibits.state_space.claims": ["state_space_claims"],
}


class _Finder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name == _SHIPPED:
            spec = ModuleSpec(name, None)
            spec.submodule_search_locations = [str(EXAMPLE_CODE)]
            return spec
        return ModuleSpec(name, self) if name in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for part in _MOVED[module.__name__]:
            names = vars(import_module(f"{_SHIPPED}.{part}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})


def install() -> None:
    sys.meta_path.append(_Finder())


def biology_attribute(name: str) -> Any:
    """The `__getattr__` of `exhibits.biology`, which offered one of the moved tables."""
    if name == "printed_limits_table":
        return import_module("shark_calc.exhibits.biology.published").printed_limits_table
    raise AttributeError(f"module 'shark_calc.exhibits.biology' has no attribute {name!r}")
