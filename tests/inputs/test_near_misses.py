import pytest

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table


def read(folder, text, kind="measured_fish", **options):
    (folder / "table.csv").write_text(text, encoding="utf-8")
    table, warnings = Table(file="table.csv", source="test", **options).of_kind(kind), []
    return read_table(folder, table, warnings.append), warnings


@pytest.mark.parametrize(
    "typo", ["RÍO SUR", "Río Sur.", "Río\N{NO-BREAK SPACE}Sur", "Río  Sur", "Ri\u0301o Sur"]
)
@pytest.mark.parametrize(
    ("kind", "header", "row"),
    [
        ("measured_fish", "year,region,length", "{year},{label},90"),
        ("effort", "year,fleet,effort", "{year},{label},1"),
        ("landings_by_region", "year,region,program,percent", "{year},{label},A,100"),
        ("landings_by_gear", "program,region,gear,percent", "A,{label},G{year},50"),
    ],
)
def test_one_name_typed_in_two_ways_is_refused(tmp_path, kind, header, row, typo):
    rows = [row.format(year=2000, label="Río Sur"), row.format(year=2001, label=typo)]
    with pytest.raises(InputError, match=r'line 3, column .* is typed as "Río Sur" on line 2'):
        read(tmp_path, "\n".join([header, *rows]), kind)


def test_names_that_differ_by_a_sign_are_kept_apart(tmp_path):
    fish, _ = read(tmp_path, "year,length,stage\n2000,90,age 1\n2000,99,age 1+\n2000,95,\n")
    assert fish["stage"].dropna().tolist() == ["age 1", "age 1+"]


def test_a_column_hidden_by_its_unit_is_pointed_out_and_the_remedy_works(tmp_path):
    text = "year,length,Weight (kg),stage_notes,stage,tonnage\n2000,90,6.5,thin,pup,40\n"
    _, (warning,) = read(tmp_path, text)
    assert 'columns: {weight: "Weight (kg)"}' in warning
    fish, warnings = read(tmp_path, text, columns={"weight": "Weight (kg)"})
    assert (fish["weight"].tolist(), warnings) == ([6.5], [])
