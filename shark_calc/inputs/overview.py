"""What was read from each input table, for the analyst to check at a glance."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from textwrap import fill

import pandas as pd

from shark_calc.inputs.project import Project
from shark_calc.inputs.reading.column_uses import NOT_USED, ColumnUse, column_use, year_span
from shark_calc.inputs.reading.numerals import as_numbers
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.sections import standardization
from shark_calc.inputs.set_columns import header_of
from shark_calc.inputs.settings import Table

_WIDTH = 100
_MOST_NAMES = 12


def overview(project: Project) -> str:
    """A paragraph for each table of a valid project."""
    return "\n".join(line for table in project.tables for line in _lines(project, table))


def _lines(project: Project, table: Table) -> Iterator[str]:
    rows, schema = project.read(table), load_schema(table.kind)
    title = f"{table.file}: {schema.title.lower()}"
    if uses := project.column_uses(table):
        yield f"{title}, with CVs from {table.cv_file}" if table.cv_file else title
        yield from _aligned(uses)
        return
    years = year_span(pd.to_numeric(rows["year"], errors="coerce")) if "year" in rows else ""
    count = f"{len(rows):,} {'rows' if len(rows) > 1 else 'row'}"
    yield f"{title}, {count}, {years}" if years else f"{title}, {count}"
    if table.kind == "set_records":
        uses = [*dict.fromkeys(_set_uses(project, table, rows))]
        used = {"year", *(use.name for use in uses)}
    else:
        uses, used = (
            [*_report_uses(rows)] if table.kind == "catch_reports" else [],
            {*schema.columns},
        )
        yield from _listing("columns", [name for name in rows if name in used])
    yield from _aligned(uses)
    yield from _listing(NOT_USED, [name for name in rows if name not in used])


def _report_uses(rows: pd.DataFrame) -> Iterator[ColumnUse]:
    for (fleet, program), reports in rows.set_index("year").groupby(
        ["fleet", "program"], sort=False
    ):
        for column, unit in (("catch", ""), ("number", "fish")):
            if column in reports and reports[column].notna().any():
                yield column_use(str(program), f"reports of {fleet}", reports[column], True, unit)


def _set_uses(project: Project, table: Table, rows: pd.DataFrame) -> Iterator[ColumnUse]:
    surveys = project.section(standardization.Settings).surveys.values()
    for named in (survey.columns for survey in surveys if survey.sets == table):
        roles = {"catch": named.catch, "effort": named.effort, "covariate": named.covariates}
        factors = {"factor": named.factors, "random factor": named.random_factors}
        for role, names in (roles | factors).items():
            for header in filter(None, (header_of(name, rows) for name in names)):
                if role in factors:
                    yield ColumnUse(header, role, "", f"{rows[header].nunique():,} levels")
                else:
                    values = as_numbers(rows[header]).set_axis(pd.Index(rows["year"]))
                    yield column_use(header, role, values, is_added=role != "covariate")


def _listing(label: str, names: Sequence[str]) -> Iterator[str]:
    if names:
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        text = f"{label}: {', '.join(names[:_MOST_NAMES])}{more}"
        yield fill(text, _WIDTH, initial_indent="  ", subsequent_indent="    ")


def _aligned(uses: Sequence[ColumnUse]) -> Iterator[str]:
    """Columns with no figures share a line if they have one use, as a program's spare ones do."""
    spare = [column.name for column in uses if column == ColumnUse(column.name, NOT_USED)]
    rows = [astuple(column) for column in uses if column != ColumnUse(column.name, NOT_USED)]
    with_figures = [row for row in rows if row[3]]
    widths = [
        max((len(row[i]) for row in (with_figures if i else rows)), default=0) for i in range(4)
    ]
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
    if spare:
        yield fill(
            f"{NOT_USED}: {', '.join(spare)}", _WIDTH, initial_indent="  ", subsequent_indent="    "
        )
