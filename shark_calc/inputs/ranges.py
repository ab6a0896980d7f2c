"""Ranges of years or ages in the settings, and names that must exist elsewhere."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator, Field

from shark_calc.inputs.problems import Problem, suggest

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


def _ascending(ends: tuple[int, int]) -> tuple[int, int]:
    if ends[0] > ends[1]:
        raise ValueError(f"the range runs backwards. Write [{ends[1]}, {ends[0]}].")
    return ends


def _told_apart(multiples: list[float]) -> list[float]:
    """A multiple names its results, to six digits."""
    if len({f"{multiple:g}" for multiple in multiples}) < len(set(multiples)):
        raise ValueError("two multiples agree in their first six digits. Keep one of them.")
    return multiples


Multiples = Annotated[list[Annotated[float, Field(ge=0)]], AfterValidator(_told_apart)]
Range = Annotated[tuple[int, int], AfterValidator(_ascending)]
# A slash would split the address of a result.
Label = Annotated[str, Field(pattern=r"^[^/]+$")]


def unknown_names(
    project: "Project", key: str, names: Iterable[str], known: Iterable[str], noun: str
) -> Iterator[Problem]:
    """A problem at `key` for each of `names` that is not among the `known`."""
    choices = list(known)
    for name in names:
        if name not in choices:
            yield project.problem(key, f'there is no {noun} "{name}".', suggest(name, choices))
