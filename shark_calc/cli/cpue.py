from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from shark_calc.cli.common import show_warnings

_COLUMNS = ["year", "n", "n_positive", "index", "cv", "lower", "upper"]
_FACTORS_HELP = (
    "The columns to try beside year. One that holds fractions is continuous; to choose, write "
    "NAME:continuous or NAME:categorical. NAME:random is a random effect, such as the trip. "
    "NAME:as-written accepts a level, or a year, that looks mistyped."
)


class Positive(StrEnum):
    lognormal = "lognormal"
    poisson = "poisson"


class Decimal(StrEnum):
    point = "."
    comma = ","


def cpue(
    file: Annotated[Path, typer.Argument(metavar="F", help="One row a set, with a year column.")],
    catch: Annotated[str, typer.Option(metavar="C", help="The column of catch.")],
    effort: Annotated[
        str, typer.Option(metavar="C", help="The column of effort, or several to multiply.")
    ],
    factors: Annotated[str, typer.Option(metavar="A,B", help=_FACTORS_HELP)] = "",
    positive: Annotated[
        Positive, typer.Option(help="The distribution of positive catches.")
    ] = Positive.lognormal,
    no_select: Annotated[bool, typer.Option("--no-select", help="Keep every factor.")] = False,
    no_bias_correction: Annotated[
        bool, typer.Option("--no-bias-correction", help="Leave out Lo's lognormal correction.")
    ] = False,
    decimal: Annotated[
        Decimal | None, typer.Option(help="The file's decimal mark, if in doubt.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's code page, if in doubt.")
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The workbook's sheet, if in doubt.")
    ] = None,
    hash_is_data: Annotated[
        bool, typer.Option("--hash-is-data", help="Read rows that begin with # as sets.")
    ] = False,
) -> None:
    """Standardize catch rates; print the index per unit of effort as CSV."""
    from shark_calc.assessment.analyses.standardization.series import (
        standardize_column,
        yearly_frame,
    )
    from shark_calc.fisheries.standardization.delta import Method
    from shark_calc.fisheries.standardization.selection import Rule
    from shark_calc.inputs.set_checks import check_sets
    from shark_calc.inputs.set_columns import SetColumns
    from shark_calc.inputs.settings import Table
    from shark_calc.inputs.tables import read_table

    reading = {
        "decimal": decimal and decimal.value,
        "encoding": encoding,
        "sheet": sheet,
        "hash_is_data": hash_is_data,
    }
    table = Table.model_validate({"file": str(file), "source": "command line", **reading})
    sets = read_table(Path(), table.of_kind("set_records"), _warn)
    columns = SetColumns.guess(sets, catch, effort, factors, _warn)
    sets = columns.select(sets, table.file)
    method = Method(
        "poisson" if positive is Positive.poisson else "lognormal",
        None if no_select else Rule(),
        bias_correction=not no_bias_correction,
        random_factors=columns.random_factors,
    )
    check_sets(sets, columns, method, table.file, _warn)
    result = standardize_column(sets, columns, catch, method)
    show_warnings(result.notes)
    if not no_select:
        for part in (result.presence, result.positive):
            terms = part.description
            typer.echo(f"Selected for the {part.fitted_sets.family.name} part: {terms}", err=True)
    text = yearly_frame(result)[_COLUMNS].to_csv(
        index=False, float_format="%.9g", lineterminator="\n"
    )
    typer.echo(text, nl=False)


def _warn(warning: str) -> None:
    show_warnings([warning])
