from pathlib import Path

import typer

from shark_calc.cli.common import Directory, show_warnings


def validate(directory: Directory = Path()) -> None:
    """Check the settings and every table, and show what was read. No model is run."""
    from shark_calc.assessment.analyses import plan_jobs
    from shark_calc.assessment.analyses.indices.doubts import table_doubts
    from shark_calc.inputs.overview import overview
    from shark_calc.inputs.project import validate_project

    project = validate_project(directory)
    plan_jobs(project)
    if project.tables:
        typer.echo(overview(project))
    show_warnings([*project.reading_warnings, *table_doubts(project)])
    count = len(project.tables) + len(project.published_tables)
    typer.echo(f"assessment.yml and {count} tables are valid.")
