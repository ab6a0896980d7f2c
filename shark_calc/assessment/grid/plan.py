"""The jobs of a grid: each cell's model run, and once each, the jobs that they need."""

from collections.abc import Sequence
from dataclasses import replace

from shark_calc.assessment.analyses import plan_jobs, plan_section
from shark_calc.assessment.cache import job_key
from shark_calc.assessment.jobs import Job, Needs, substitute
from shark_calc.inputs.grid_cells import SCENARIO, GridCell


def plan_grid(cells: Sequence[GridCell]) -> tuple[dict[Needs, Job], list[Needs]]:
    """The jobs, and the name of each cell's model run among them."""
    distinct: dict[str, Job] = {}
    runs = [_adopt(Needs(cell.model, SCENARIO), cell, distinct, {}) for cell in cells]
    return {job.name: job for job in distinct.values()}, runs


def _planned(name: Needs, cell: GridCell) -> Job:
    """Planning every section of every cell would keep the workers waiting for seconds."""
    jobs = {job.name: job for job in plan_section(cell.project, name.analysis)}
    return jobs.get(name) or plan_jobs(cell.project)[name]


def _adopt(
    name: Needs, cell: GridCell, distinct: dict[str, Job], renamed: dict[Needs, Needs]
) -> Needs:
    """The grid's name for this job of a cell: that of an identical job, if there is one."""
    if name not in renamed:
        job = _planned(name, cell)
        needs = {need: _adopt(need, cell, distinct, renamed) for need in job.needs}
        identity = job_key(job, cell.project, {old: str(new) for old, new in needs.items()})
        if identity not in distinct:
            scenario = cell.name if name.scenario == SCENARIO else name.scenario
            if any(other.name == (name.analysis, scenario) for other in distinct.values()):
                scenario += f" ({cell.name})"
            arguments = substitute(job.arguments, lambda table: table, needs.get)
            distinct[identity] = replace(job, scenario=scenario, arguments=arguments)
        renamed[name] = distinct[identity].name
    return renamed[name]
