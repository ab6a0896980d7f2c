"""The unit of work: a function, and arguments that decide its result entirely."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from graphlib import TopologicalSorter
from importlib import import_module
from typing import Any, NamedTuple, Self

from shark_calc.inputs.programs.run_files import RunFiles
from shark_calc.inputs.settings import BASE, Table, nested


class Needs(NamedTuple):
    """Names a job. As an argument of another job, it arrives as the named job's `Output`."""

    analysis: str
    scenario: str = BASE

    def __str__(self) -> str:
        return f"{self.analysis}/{self.scenario}"


@dataclass(frozen=True)
class Job:
    """`function` is "module:name", so that planning imports nothing heavy.

    `arguments` hold settings, plain values, `Table`s and `Needs`. The last two are replaced by a
    data frame and an `Output`, also inside lists and dicts (but not inside settings).
    `RunFiles` arrive as they are.

    A trial serves only the jobs that need it. Its results are not listed, and its failure reaches
    them as an `Output` with the reason as its only warning.

    Two other functions may take the same arguments. `validate` calls `setup` in place of a fit: it
    refuses what the fit would refuse before it starts. `check` calls `probe` beside a job that
    draws random numbers: it runs the same equations at fixed points.
    """

    analysis: str
    scenario: str
    function: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    is_trial: bool = False
    setup: str | None = None
    probe: str | None = None

    @property
    def name(self) -> Needs:
        return Needs(self.analysis, self.scenario)

    @property
    def module(self) -> str:
        return self.function.partition(":")[0]

    @property
    def needs(self) -> list[Needs]:
        return [part for part in nested(self.arguments) if isinstance(part, Needs)]

    @property
    def tables(self) -> list[Table]:
        found: list[Table] = []
        substitute(self.arguments, found.append, lambda _: None)
        return found

    @property
    def run_files(self) -> list[RunFiles]:
        return [part for part in nested(self.arguments) if isinstance(part, RunFiles)]

    @property
    def files(self) -> list[str]:
        """The input files that it is given."""
        of_runs = (file for run in self.run_files for file in run.files.values())
        return [*(file for table in self.tables for file in table.files), *of_runs]

    def variant(self, analysis: str, scenario: str, **arguments: Any) -> Self:
        """The same work under another name, with some arguments changed."""
        changed = {**self.arguments, **arguments}
        return replace(self, analysis=analysis, scenario=scenario, arguments=changed)


def dependency_order(jobs: Mapping[Needs, Job]) -> "TopologicalSorter[Needs]":
    """Gives each job after those that it needs."""
    return TopologicalSorter({name: job.needs for name, job in jobs.items()})


def files_behind(name: Needs, jobs: Mapping[Needs, Job]) -> list[str]:
    """The input files of a job, and of the jobs that it needs."""
    inherited = (file for need in jobs[name].needs for file in files_behind(need, jobs))
    return sorted({*jobs[name].files, *inherited})


def substitute(value: Any, table: Callable[[Table], Any], output: Callable[[Needs], Any]) -> Any:
    """`value` with each `Table` and `Needs` replaced by what the two functions give for it."""
    if isinstance(value, Table):
        return table(value)
    if isinstance(value, Needs):
        return output(value)
    if isinstance(value, Mapping):
        return {key: substitute(item, table, output) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(substitute(item, table, output) for item in value)
    return value


def call(function: str, arguments: Mapping[str, Any]) -> Any:
    module, _, name = function.partition(":")
    return getattr(import_module(module), name)(**arguments)
