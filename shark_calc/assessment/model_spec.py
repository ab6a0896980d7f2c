"""What a model can do, which is known before any run of it is fitted."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec

from shark_calc.inputs.settings import Scenario

_ANALYSES = "shark_calc.assessment.analyses"


@dataclass(frozen=True)
class ModelSpec:
    """A model's analysis package holds one as `SPEC`. A report says what its models cannot do.

    Attributes
    ----------
    name
        As tables give it.
    can_refit
        Its job takes `restart`, a number above 0 that asks for other starting values.
    can_peel
        Its job takes `peel`, the number of last years of indices to predict but not fit.
    can_profile
        It plans likelihood profiles, as the analysis "<section>_profile".
    can_project
        Its fits have a `projector`.
    is_imported
        Another program fits it, and has made any refits. Its package's `spec_of_run` then gives
        each run's own name and abilities.
    """

    name: str
    can_refit: bool = False
    can_peel: bool = False
    can_profile: bool = False
    can_project: bool = False
    is_imported: bool = False


@cache
def find_model(section: str) -> ModelSpec | None:
    """The model that this section of `assessment.yml` sets up, if it is one."""
    package = f"{_ANALYSES}.{section}"
    if not (section.isidentifier() and find_spec(package)):
        return None
    return getattr(import_module(package), "SPEC", None)


def is_imported(section: str) -> bool:
    return bool((spec := find_model(section)) and spec.is_imported)


def model_spec(section: str) -> ModelSpec:
    if (spec := find_model(section)) is None:
        raise LookupError(f"{_ANALYSES}.{section} has no SPEC. Give it a ModelSpec of that name.")
    return spec


def run_spec(section: str, run: Scenario) -> ModelSpec:
    """That of one run of a model, from its settings."""
    spec = model_spec(section)
    return import_module(f"{_ANALYSES}.{section}").spec_of_run(run) if spec.is_imported else spec
