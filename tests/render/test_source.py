"""The splitter, against documents whose cells and inline values are known by construction."""

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from shark_calc.render.cells import assemble
from shark_calc.render.errors import SourceError
from shark_calc.render.source import CodeCell, split

# A part is its text, the code that it must run, in order, and its files to include.
WORDS = st.text("ab é$*_[]{}#@<>|\\-'\"\x0c\u2028", max_size=12).map("w{}w".format)
NAMES = st.integers(0, 99).map("v{}".format)
PROSE = WORDS.filter(lambda text: "{{<" not in text).map(lambda text: (text, [], {}))
INLINE = st.lists(NAMES, min_size=1, max_size=3).map(
    lambda names: (" and ".join(f"`{{python}} {name}`" for name in names), names, {})
)
DECOYS = st.lists(
    st.sampled_from([":::", "::: {.x}", "# no heading", "{{< include no.qmd >}}", "`{python} no`"]),
    max_size=3,
)


@st.composite
def cells(draw):
    code = "\n".join([draw(NAMES), *draw(DECOYS)])
    options = draw(st.sampled_from(["", "#| label: fig-a\n", '#| fig-cap: "a: b"\n']))
    ticks = "`" * draw(st.integers(3, 5))
    return f"{ticks}{{python}}\n{options}{code}\n{ticks}", [code], {}


@st.composite
def listings(draw):
    fence = draw(st.sampled_from(["````", "~~~"]))
    return "\n".join([fence, *draw(DECOYS), "```{python}", "no", "```", fence]), [], {}


def joined(parts):
    files = {name: text for _, _, own in parts for name, text in own.items()}
    return "\n\n".join(p[0] for p in parts), [code for p in parts for code in p[1]], files


@st.composite
def wrapped(draw, inner):
    text, codes, files = joined(draw(st.lists(inner, min_size=1, max_size=3)))
    opening, shown = draw(
        st.sampled_from(
            [
                (None, True),
                ("{.landscape}", True),
                ('{if-analysis="absent, present"}', True),
                ('{if-analysis="absent"}', False),
                ("{unless-analysis=present}", False),
            ]
        )
    )
    if opening is None:
        name = f"_{draw(st.uuids()).hex}.qmd"
        return f"{{{{< include {name} >}}}}", codes, files | {name: text}
    colons = ":" * draw(st.integers(3, 5))
    return f"{colons} {opening}\n{text}\n:::", codes if shown else [], files


PARTS = st.recursive(PROSE | INLINE | cells() | listings(), wrapped, max_leaves=8)


def split_text(folder, text, files=None, newline="\n", encoding="utf-8"):
    for name, content in {"chapter.qmd": text, **(files or {})}.items():
        (folder / name).write_text(content, encoding=encoding, newline=newline)
    return split(folder, folder / "chapter.qmd", "present".__eq__)


@seed(2006)
@settings(max_examples=150, deadline=None, database=None)
@given(
    st.lists(PARTS, max_size=5),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig"]),
)
def test_exactly_the_shown_code_runs_in_order(tmp_path_factory, parts, newline, encoding):
    text, expected, files = joined([("```{python}\nfirst\n```", ["first"], {}), *parts])
    source = split_text(tmp_path_factory.mktemp("split"), text, files, newline, encoding)
    ran = []

    def answer(piece, code):
        ran.append(code)
        return [] if isinstance(piece, CodeCell) else "value"

    markdown = "".join(part.get("prose", "") for part in assemble(source, answer))
    assert ran == expected
    assert source.unsupported == []
    for words, codes, _ in parts:
        assert codes or words[0] not in "w`~" or words in markdown


@seed(2006)
@settings(max_examples=150, deadline=None, database=None)
@given(
    st.lists(
        st.sampled_from(
            [
                *("\n", "\n", "\n", " ", "`", "```", "~~~", "{python}", ":::", "#| ", "a: ", "["),
                *('{if-analysis="a"}', "{{< include ", "chapter.qmd", "/", " >}}", "---", "\0"),
            ]
        ),
        max_size=25,
    ).map("".join)
)
def test_any_text_is_split_or_refused_with_its_place(tmp_path_factory, text):
    try:
        source = split_text(tmp_path_factory.mktemp("split"), text)
    except SourceError as error:
        assert str(error).startswith("chapter.qmd, line ")
    else:
        assert all(piece.place.startswith("chapter.qmd, line ") for piece in source.pieces)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\n```{python}\n1", "line 2: this code block is never closed"),
        ("::: {.a}\n", "line 1: this `:::` block is never closed"),
        (":::", "line 1: this `:::` closes nothing"),
        ("{{< include chapter.qmd >}}", "includes itself"),
        ("{{< include _gone.qmd >}}", "line 1: there is no file _gone.qmd"),
        ("`{python} 1 +\n2`", "must open and close on one line"),
        ("---\ntitle: [\n---", "line 1: this front matter is not valid YAML"),
        ("`{python} 1`", "needs a cell in its chapter"),
        ("```{python}\n#| fig-cap: a: b\n```", "not valid YAML"),
        ("```{python}\n#| fig-cap: 'a `{python} 1`'\n```", "cannot hold an inline value"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    with pytest.raises(SourceError, match=message):
        split_text(tmp_path, text)


def test_what_needs_quarto_is_listed(tmp_path):
    text = "---\na: b\n---\n{{< video x >}}\n```{r}\n```\n```{python}\n#| echo: true\n```"
    assert [
        item.removeprefix("chapter.qmd, ") for item in split_text(tmp_path, text).unsupported
    ] == [
        "line 1: YAML front matter",
        "line 4: the shortcode `video`",
        "line 5: a `{r}` cell",
        "line 7: the cell option `echo: True`",
    ]


def test_a_block_may_open_on_a_list_marker(tmp_path):
    text = "- - ```\n    :::\n    ```\n  - ::: note\n    Words.\n    :::\n\n```{python}\n1\n```"
    assert [cell.code for cell in split_text(tmp_path, text).cells] == ["1"]
