"""Records of single animals, as laboratories keep them."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from shark_calc.inputs.settings import Table


def read_specimens(directory: Path, table: Table, warn: Callable[[str], None]) -> pd.DataFrame:
    """The table, typed and valid, indexed by the line of the file that each row is on."""
    from shark_calc.inputs.schemas import load_schema
    from shark_calc.inputs.table_checks import checked
    from shark_calc.inputs.tables import _clean_sheet, _spell_choices

    schema, sheet = load_schema(table.kind), _clean_sheet(directory, table.file, table, warn)
    return checked(_spell_choices(sheet.cells, schema), schema, table.file)
