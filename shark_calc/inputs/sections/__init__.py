"""One module for each top-level section of `assessment.yml`, each with a `Settings` class."""

import pkgutil
from functools import cache
from importlib import import_module

from shark_calc.inputs.settings import Section


@cache
def section_keys() -> tuple[str, ...]:
    return tuple(module.name for module in pkgutil.iter_modules(__path__))


def section_type(key: str) -> type[Section]:
    settings: type[Section] = import_module(f"{__name__}.{key}").Settings
    return settings
