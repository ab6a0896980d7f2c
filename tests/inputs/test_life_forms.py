import pytest

from shark_calc.inputs.life_forms import life_history_form
from shark_calc.inputs.problems import InputError


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("Parameter;Value\nlinf;349\nk;0,039\n", "parameters"),
        ("Vital rates\n\nAge,Natural mortality\n0,0.3\n1,0.2\n", "by_age"),
    ],
)
def test_the_header_tells_the_form(tmp_path, text, form):
    (tmp_path / "life.csv").write_text(text)
    assert life_history_form(tmp_path, "life.csv") == form


def test_another_table_is_refused_with_both_forms_described(tmp_path):
    (tmp_path / "life.csv").write_text("year,catch\n1990,5\n")
    with pytest.raises(InputError, match=r'"parameter" and "value".*"age"'):
        life_history_form(tmp_path, "life.csv")
