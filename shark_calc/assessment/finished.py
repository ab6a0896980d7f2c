"""An assessment whose jobs have all run."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from shark_calc.assessment.cache import Cache
from shark_calc.assessment.jobs import Needs
from shark_calc.errors import SharkCalcError
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.project import Project

if TYPE_CHECKING:
    import pandas as pd

    from shark_calc.assessment.output import Output


@dataclass(frozen=True)
class Assessment:
    """`keys` are cache keys; `inputs` are the files that each job depends on, directly or not."""

    project: Project
    keys: dict[Needs, str]
    inputs: dict[Needs, list[str]]
    warnings: list[str]
    computed: list[Needs] = field(default_factory=list)
    _outputs: dict[Needs, "Output"] = field(default_factory=dict, repr=False)

    def output(self, name: Needs) -> "Output":
        if name not in self.keys:
            remedy = suggest(str(name), map(str, self.keys))
            raise SharkCalcError(f'assessment.yml sets up no run "{name}". {remedy}')
        if name not in self._outputs:
            self._outputs[name] = Cache.of(self.project.directory).require(self.keys[name], name)
        return self._outputs[name]

    @cached_property
    def results(self) -> "pd.DataFrame":
        from shark_calc.assessment.results_table import results_table

        return results_table({name: self.output(name) for name in self.keys})
