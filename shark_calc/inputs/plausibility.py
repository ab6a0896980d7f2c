"""Inputs that are each valid, but that together or by their size are implausible."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.production_stock import StockSettings
from shark_calc.inputs.sections import catch, indices
from shark_calc.inputs.settings import BASE, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

LARGEST_USUAL_CV = 5
# Above an r of 2, a yearly logistic model oscillates without any fishing.
_LARGEST = {"r": 2, "initial_depletion": 5}
_LIKE_AN_INDEX = 0.8  # An index scaled to a mean of 1 has a median above this; few CVs do.


def percentages_in_priors(project: "Project") -> Iterator[Problem]:
    """A prior that can only be a percentage, once for all the runs that share it."""
    problems: dict[str, Problem] = {}
    for address, run in model_runs(project).items():
        if not isinstance(run, StockSettings):
            continue
        model, _, name = address.partition("/")
        place = f"{model}.{name if name == BASE else f'scenarios.{name}'}.priors"
        for parameter, prior in run.priors:
            centres = ("mean", "median", "value", "lower")
            limits = dict.fromkeys(centres, _LARGEST.get(parameter, math.inf))
            limits["cv"] = LARGEST_USUAL_CV
            for key, limit in limits.items():
                if (value := getattr(prior, key, None) or 0) > limit:
                    message = f"the {key} of {parameter} is {value:g}, and may be at most {limit}."
                    remedy = f"If it is a percentage, write {value / 100:g}."
                    problem = project.problem(f"{place}.{parameter}.{key}", message, remedy)
                    problems.setdefault(message, problem)
    yield from problems.values()


def swapped_cvs(project: "Project") -> Iterator[str]:
    """A warning if all indices look like CVs and some CVs do not; an error if beyond doubt."""
    table = _index_table(project)
    if not table or not table.cv_file:
        return
    medians = project.read(table).groupby("series")[["index", "cv"]].median()
    largest = medians["cv"].max()
    if medians["index"].max() < _LIKE_AN_INDEX < largest:
        message = (
            f"the CVs of {medians['cv'].idxmax()} have a median of {largest:.3g}, while the "
            f"indices in {table.file} are all as small as CVs."
        )
        remedy = "Check that the two files are not swapped, and that 30% is written 0.3."
        if largest > LARGEST_USUAL_CV:
            raise InputError([Problem(table.cv_file, message, remedy)])
        yield f"{table.cv_file}: {message} {remedy}"


def late_indices(project: "Project") -> Iterator[str]:
    """A warning for each index that goes on after the catch, as a mistyped year does."""
    removals, table = project.find(catch.Settings), _index_table(project)
    source = removals and (removals.base.table or removals.base.reports)
    if not table or not source:
        return
    last, rows = project.read(source)["year"].max(), project.read(table).dropna(subset="index")
    for name, late in rows[rows["year"] > last].groupby("series", sort=False):
        yield (
            f"{table.file}, line {late.index[0]}: {name} has a value for "
            f"{', '.join(map(str, late['year']))}, but the catch ends in {last}. "
            "Check the year, or extend the catch."
        )


def catch_as_index(project: "Project") -> Iterator[str]:
    """A column that is read both as catch and as an index: an error, unless `only` asks for it."""
    removals, table = project.find(catch.Settings), _index_table(project)
    source = removals.base.table if removals else None
    if not table or not source:
        return
    catches = project.read(source)
    if "fleet" in catches and source.fleets_kept:
        catches = catches[catches["fleet"].isin(source.fleets_kept)]
    fleets = catches.groupby("fleet") if "fleet" in catches else [(None, catches)]
    taken = [{*zip(rows["year"], rows["catch"], strict=True)} for _, rows in fleets]
    for name, rows in project.read(table).dropna(subset="index").groupby("series", sort=False):
        values = {*zip(rows["year"], rows["index"], strict=True)}
        if rows["index"].nunique() > 2 and any(values <= fleet for fleet in taken):
            message = f'the index "{name}" has the same values as a catch in {source.file}.'
            remedy = (
                'List the columns of each as its table\'s "only" (--catch-column and --series in '
                "`new`)."
            )
            if table.file == source.file and not (table.only and source.only):
                raise InputError([Problem(table.file, message, remedy)])
            yield f"{table.file}: {message} Check that it is an index."


def _index_table(project: "Project") -> Table | None:
    settings = project.find(indices.Settings)
    return settings.table if settings else None
