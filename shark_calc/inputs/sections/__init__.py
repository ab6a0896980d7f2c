"""One module for each top-level section of `assessment.yml`, each with a `Settings` class."""

import pkgutil
from importlib import import_module

from shark_calc.inputs.settings import Section


def section_keys() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__)]


def section_type(key: str) -> type[Section]:
    settings: type[Section] = import_module(f"{__name__}.{key}").Settings
    return settings
