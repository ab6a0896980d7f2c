"""The choice of model runs, for the sections that review them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from pydantic import Field

from shark_calc.inputs.problems import Problem, suggest
from shark_calc.inputs.sections import section_keys, section_type
from shark_calc.inputs.settings import ModelScenarios, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


def model_runs(project: "Project") -> dict[str, Any]:
    """The settings of every run of every model, by "model/scenario"."""
    return {
        f"{key}/{name}": run
        for key, section in project.sections.items()
        if isinstance(section, ModelScenarios)
        for name, run in section.runs.items()
    }


class Review(Section):
    runs: list[str] | None = Field(
        None,
        min_length=1,
        description='The runs to review, as "model/scenario". By default, each model\'s base, '
        "and the first imported run of each program.",
    )

    def chosen(self, project: "Project") -> list[str]:
        leading = [
            f"{key}/{name}"
            for key, section in project.sections.items()
            if isinstance(section, ModelScenarios)
            for name in section.leading_runs
        ]
        return list(dict.fromkeys(self.runs or leading))

    def check(self, project: "Project") -> Iterable[Problem]:
        key, known = type(self).__module__.rpartition(".")[2], model_runs(project)
        if not known:
            models = (k for k in section_keys() if issubclass(section_type(k), ModelScenarios))
            yield project.problem(key, "there is no model.", f"Add one of: {', '.join(models)}.")
        for name in self.runs or ():
            if known and name not in known:
                message = f'there is no run "{name}".'
                yield project.problem(f"{key}.runs", message, suggest(name, known))
