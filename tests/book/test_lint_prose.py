import pytest

from shark_calc.render.lint_prose import typed_results
from shark_calc.render.source import split


def found(tmp_path, text):
    (tmp_path / "a.qmd").write_text(text, encoding="utf-8")
    return list(typed_results(split(tmp_path, tmp_path / "a.qmd", lambda _: True)))


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("The stock is at 0.08 of $K$.", "0.08"),
        ("It fell by 94% (Table 2.11).", "94%"),
        ("MSY is 50,661 lb.", "50,661"),
        ("$K$ is 9 million lb and $r$ is low.", "9 million"),
        ('```{python}\n#| fig-cap: "Down to 0.2."\nf()\n```', "0.2"),
    ],
)
def test_a_typed_result_is_found_with_its_line(tmp_path, text, number):
    assert found(tmp_path, f"# Title\n\n{text}\n") == [f'a.qmd, line 3: "{number}" is typed in.']


def test_references_equations_years_and_inline_values_pass(tmp_path):
    text = (
        "```{python}\nreport = None\n```\n"
        "Tables 4.4, 4.5 and 4.7 and section 4.1.2 give 80% intervals for 1974 to 2003.\n"
        'It is `{python} report.value("a/b/c/0.5/d", ".2f")`, with $M = 3.69 W^{-0.305}$.\n'
        "$$\nz = 0.2\n$$ {#eq-z}\n"
    )
    assert found(tmp_path, text) == []
    assert len(found(tmp_path, text + "So z is 0.2.\n")) == 1
