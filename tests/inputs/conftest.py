import pytest

from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table


@pytest.fixture
def read_text(tmp_path):
    """Read text or bytes as a table of some kind; gives the table, and its warnings as one text."""

    def read(content, kind, **options):
        (tmp_path / "table").write_bytes(content.encode() if isinstance(content, str) else content)
        table, warnings = Table(file="table", source="test", **options).of_kind(kind), []
        return read_table(tmp_path, table, warnings.append), "\n".join(warnings)

    return read
