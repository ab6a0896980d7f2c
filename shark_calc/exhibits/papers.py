"""What the report calls the papers in `data/published/`."""

import pandas as pd

from shark_calc.inputs.project import Project
from shark_calc.released import dusky_imports


def paper_names(project: Project) -> dict[str, str]:
    """By source, in reading order. A source that is not listed goes by its short name."""
    for table in project.published_tables:
        if table.kind == "sources":
            return project.read(table).set_index("source")["name"].to_dict()
    return dusky_imports.PAPER_NAMES


def with_paper(project: Project, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows`, with the name of each one's `source` as `paper`."""
    names = paper_names(project)
    return rows.assign(paper=[names.get(source, source) for source in rows["source"]])
