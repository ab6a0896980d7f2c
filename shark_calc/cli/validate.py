from pathlib import Path

import typer

from shark_calc.cli.common import Directory, show_warnings


def validate(directory: Directory = Path()) -> None:
    """Check the settings and tables, and show what was read. Each model is set up, not fitted."""
    from shark_calc.assessment.preflight import preflight
    from shark_calc.inputs.overview import overview
    from shark_calc.inputs.problems import InputError
    from shark_calc.inputs.project import validate_project
    from shark_calc.render.font_check import font_warnings

    project = validate_project(directory)
    if project.tables:
        typer.echo(overview(project))
    found = preflight(project)
    if found.imported:
        typer.echo(found.account(project))
    show_warnings([*project.reading_warnings, *found.warnings, *font_warnings(project)])
    if found.problems:
        raise InputError(found.problems)
    count = len(project.tables) + len(project.published_tables)
    parts = [f"{count} tables"] if count or not found.imported else []
    if runs := len(found.imported):
        parts.append(f"{runs} imported {'run' if runs == 1 else 'runs'}")
    typer.echo(f"assessment.yml and {' and '.join(parts)} are valid.")
