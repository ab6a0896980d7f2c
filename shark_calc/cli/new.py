import math
import shlex
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from shark_calc.cli.common import comma_separated, show_warnings
from shark_calc.starter.request import ImportRequest, Request, SetsRequest

_K_HELP = "The prior for K, in the unit of catch."
_LIFE_HELP = (
    "Rates by age; or the columns parameter and value, with maximum_age, age_50_mature, "
    "litter_size and reproductive_cycle at least. docs/inputs.md has the rest."
)
_OF_OWN_TABLES = {
    *("catch", "index", "cv", "catch_column", "series", "r", "k", "life_history"),
    *("sets", "unit_factor", "default_cv"),
}


class Example(StrEnum):
    DUSKY = "dusky"


def _option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


def new(
    context: typer.Context,
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")],
    example: Annotated[Example | None, typer.Option(help="Copy a shipped assessment.")] = None,
    catch: Annotated[Path | None, _option("F", "Catch by year.")] = None,
    index: Annotated[Path | None, _option("F", "Indices of abundance by year.")] = None,
    cv: Annotated[Path | None, _option("F", "The indices' CVs (not SEs), if kept apart.")] = None,
    catch_column: Annotated[str, _option("A,B", "The catch columns or fleets to use.")] = "",
    series: Annotated[str, _option("A,B", "The indices to use. By default, all.")] = "",
    r: Annotated[str, typer.Option("--r", metavar="MEAN,CV", help="The prior for r.")] = "",
    k: Annotated[str, typer.Option("--k", metavar="MEAN,CV", help=_K_HELP)] = "",
    life_history: Annotated[Path | None, _option("F", _LIFE_HELP)] = None,
    sets: Annotated[Path | None, _option("F", "Records of sets, to standardize.")] = None,
    sets_catch: Annotated[str, _option("C", "Their column of catch.")] = "catch",
    sets_effort: Annotated[str, _option("C", "Their column of effort.")] = "effort",
    factors: Annotated[str, _option("A,B", "Their columns to try as factors.")] = "",
    ss3: Annotated[Path | None, _option("RUN", "The folder of a Stock Synthesis run.")] = None,
    spawning_unit: Annotated[
        str, _option("TEXT", 'Its spawning output\'s, as "thousand pups".')
    ] = "",
    sensitivities: Annotated[
        list[Path] | None, _option("FOLDER", "Another run, or a folder of them. May be repeated.")
    ] = None,
    retrospectives: Annotated[Path | None, _option("FOLDER", "Its peels.")] = None,
    jitters: Annotated[Path | None, _option("FOLDER", "Its jittered runs.")] = None,
    profile: Annotated[
        list[Path] | None, _option("FOLDER", "The runs of a likelihood profile. May be repeated.")
    ] = None,
    jabba: Annotated[Path | None, _option("RUN", "A saved JABBA fit.")] = None,
    spict: Annotated[Path | None, _option("RUN", "A saved SPiCT fit.")] = None,
    trajectory: Annotated[
        Path | None, _option("RUN", "A table of any other program's run.")
    ] = None,
    name: Annotated[str, _option("TEXT", "The stock's name. By default, the folder's.")] = "",
    unit: Annotated[str, _option("TEXT", "The unit of catch. By default, the file's.")] = "",
    unit_factor: Annotated[
        list[str] | None, _option("UNIT=X", "Converts a catch column in another unit.")
    ] = None,
    default_cv: Annotated[str, _option("CV", "The CV of index values that have none.")] = "",
    decimal: Annotated[str, _option("MARK", "The files' decimal mark, if in doubt.")] = "",
    encoding: Annotated[str, _option("NAME", "The files' code page, if in doubt.")] = "",
) -> None:
    """Start a project from your own tables, from other programs' runs, or from the example."""
    from shark_calc.starter.contents import example_files, own_files
    from shark_calc.starter.writing import refuse_a_project, write_project

    refuse_a_project(directory)
    warnings: list[str] = []
    given = {
        p.name
        for p in context.command.params
        if context.params[p.name or ""] not in (p.default, ())
    }
    is_importing = any((ss3, jabba, spict, trajectory))
    if example:
        if given - {"directory", "example"}:
            context.fail("--example takes no other option. Copy it, then edit assessment.yml.")
        files = example_files(warnings.append)
    elif (catch is None or not (index or sets)) and (not is_importing or given & _OF_OWN_TABLES):
        context.fail(
            "Give --catch with --index or --sets; or give --ss3, --jabba, --spict or "
            "--trajectory; or give --example dusky."
        )
    else:
        if not ss3 and (sensitivities or retrospectives or jitters or profile):
            context.fail(
                "--sensitivities, --retrospectives, --jitters and --profile go with --ss3."
            )
        if spawning_unit and not (ss3 or trajectory):
            context.fail("--spawning-unit goes with --ss3 or --trajectory.")
        if (cv or series) and not index:
            context.fail("--cv and --series go with --index.")
        if not sets and (factors or (sets_catch, sets_effort) != ("catch", "effort")):
            context.fail("--sets-catch, --sets-effort and --factors go with --sets.")
        unit_factors = dict(map(_unit_factor, unit_factor or ()))
        if len(unit_factors) < len(unit_factor or ()):
            context.fail("--unit-factor names a unit twice. Give one factor for each.")
        if decimal not in ("", ".", ","):
            context.fail('--decimal must be "." or ",".')
        request = Request(
            name=name.strip() or directory.resolve().name.replace("_", " ").replace("-", " "),
            catch=catch,
            index=catch if catch and index and index.resolve() == catch.resolve() else index,
            cv=cv,
            life_history=life_history,
            sets=SetsRequest(sets, sets_catch, sets_effort, factors) if sets else None,
            catch_columns=comma_separated(catch_column),
            series=comma_separated(series),
            r=_mean_and_cv(r, "--r", "0.05,0.4") if r else None,
            k=_mean_and_cv(k, "--k", "200000,1") if k else None,
            unit=unit,
            unit_factors=unit_factors,
            default_cv=_positive(default_cv, "--default-cv", "0.3") if default_cv else None,
            decimal=decimal,
            encoding=encoding,
            imports=ImportRequest(
                ss3=ss3,
                jabba=jabba,
                spict=spict,
                trajectory=trajectory,
                sensitivities=sensitivities or (),
                retrospectives=retrospectives,
                jitters=jitters,
                profiles=profile or (),
                spawning_unit=spawning_unit.strip(),
            ),
        )
        files = own_files(request, warnings.append, typer.echo)
    write_project(directory, files)
    show_warnings(warnings)
    typer.echo(f"The settings are in {directory / 'assessment.yml'}. For the report, run:")
    typer.echo(f"  shark-calc render {shlex.quote(str(directory))}")


def _positive(text: str, option: str, example: str) -> float:
    try:
        if 0 < (number := float(text)) < math.inf:
            return number
    except ValueError:
        pass
    message = f'"{text}" is not a number above 0. Write it like {option} {example}.'
    raise typer.BadParameter(message, param_hint=option)


def _mean_and_cv(text: str, option: str, example: str) -> tuple[float, float]:
    if text.count(",") != 1:
        message = (
            f'"{text}" is not a mean and a CV with one comma. Write it like {option} {example}.'
        )
        raise typer.BadParameter(message, param_hint=option)
    mean, cv = text.split(",")
    return _positive(mean, option, example), _positive(cv, option, example)


def _unit_factor(text: str) -> tuple[str, float]:
    unit, _, factor = text.rpartition("=")
    return unit.strip(), _positive(factor if unit else "", "--unit-factor", "kg=0.001")
