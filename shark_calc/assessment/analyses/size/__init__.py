"""Measured fish: for each sample, its mean sizes and whatever else its records can give."""

from collections.abc import Iterator

from shark_calc.assessment.jobs import Job
from shark_calc.inputs.project import Project
from shark_calc.inputs.sections.size import Settings


def plan(project: Project) -> Iterator[Job]:
    """Reads the records, so that a chapter can ask for `size_ages`, say, only if there are ages."""
    for name, sample in project.section(Settings).samples.items():
        fish, recorded = {"fish": sample.table}, sample.recorded(project)
        yield Job("size", name, f"{__name__}.sample:means", fish | {"settings": sample})
        classed = fish | {"class_width": sample.class_width}
        if "length" in recorded:
            yield Job("size_lengths", name, f"{__name__}.sample:lengths", classed)
        if "latitude" in recorded:
            yield Job("size_positions", name, f"{__name__}.sample:positions", fish)
        if "age" in recorded:
            aged = classed | {"aged_fish": sample.aged_fish}
            yield Job("size_ages", name, f"{__name__}.ages:run", aged)
