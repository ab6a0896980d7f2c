"""The model runs that a review section covers."""

from collections.abc import Sequence
from dataclasses import dataclass

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.assessment.output import Output
from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.models.labels import with_fault_mark
from shark_calc.exhibits.models.runs import spec_of
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


@dataclass(frozen=True)
class Reviewed:
    """`name` is "model/scenario". `review` is the review's output."""

    report: Report
    section: str
    name: str
    label: str

    @property
    def review(self) -> Output:
        return self.report.output(self.section, self.name.replace("/", "."))

    @property
    def fit(self) -> ModelFit:
        return self.report.fit(self.name)

    @property
    def spec(self) -> ModelSpec:
        return spec_of(self.report, self.name)

    @property
    def marked_label(self) -> str:
        """For a row or a line that shows its results."""
        return with_fault_mark(self.label, self.fit)

    @property
    def can_project(self) -> bool:
        return self.spec.can_project and self.fit.projector is not None

    def value(self, result: str, spec: str = "3s") -> InlineValue | None:
        """The review's result named `quantity/key/statistic`, if it has one."""
        if all(other.name != result for other in self.review.results):
            return None
        return self.report.value(f"{self.section}/{self.name.replace('/', '.')}/{result}", spec)


def reviewed_runs(
    report: Report, section: str, only: Sequence[str] | None = None
) -> list[Reviewed]:
    runs = []
    for name in only or [scenario.replace(".", "/", 1) for scenario in report.scenarios(section)]:
        written, label = report.fit(name).label, spec_of(report, name).name
        if name.partition("/")[2] != BASE and written.casefold() != label.casefold():
            label += f": {written[0].lower() + written[1:] if written[1:2].islower() else written}"
        runs.append(Reviewed(report, section, name, label))
    return runs
