"""Only indices are fitted as indices. Every value is invented."""

import numpy as np
import pandas as pd
import pytest

from shark_calc.inputs.problems import InputError

EST = np.array([2.05, 1.88, 1.93, 1.71, 1.42, 1.57, 1.12, 1.26])
SE = np.array([0.31, 0.22, 0.35, 0.19, 0.27, 0.16, 0.24, 0.13])
OTHER = np.array([0.91, 1.24, 0.77, 0.83, 1.05, 0.62, 0.71, 0.88])
SETS = np.array([56, 61, 48, 72, 66, 59, 70, 64])
NORMAL = (EST - 1.96 * SE).round(2), (EST + 1.96 * SE).round(2)
LOGNORMAL = (EST * np.exp(-1.96 * SE)).round(2), (EST * np.exp(1.96 * SE)).round(2)
SKEWED = (EST - SE).round(2), (EST + 3 * SE).round(2)


def wide(**columns):
    return pd.DataFrame(columns, pd.RangeIndex(2001, 2009, name="year")).to_csv()


def long(**columns):
    frame = pd.DataFrame(columns, pd.RangeIndex(2001, 2009, name="year"))
    return frame.melt(var_name="series", value_name="index", ignore_index=False).to_csv()


both_layouts = pytest.mark.parametrize("layout", [wide, long])


@both_layouts
@pytest.mark.parametrize(
    "name",
    [
        *("Std. Error", "SE", "stderr", "StdDev", "Variance", "sd", "se.fit", "Estimate_SE"),
        *("S.E.", "RSE", "Écart-type", "Error estándar", "Uncertainty"),
    ],
)
def test_an_error_is_refused_and_the_remedy_works(read_text, layout, name):
    content = layout(Estimate=EST, **{name: SE})
    with pytest.raises(InputError, match=r"(?s)the error of a series.*--series Estimate "):
        read_text(content, "indices")
    assert read_text(content, "indices", only=["Estimate"])[0]["index"].tolist() == [*EST]


@both_layouts
@pytest.mark.parametrize(
    ("names", "limits"),
    [
        *((pair, SKEWED) for pair in ("lwr upr", "2.5% 97.5%", "Q025 Q975", "X2.5. X97.5.")),
        *((pair, SKEWED) for pair in ("L95 U95", "conf.low conf.high", "LL UL", "est_lo est_hi")),
        *((pair, SKEWED) for pair in ("Lower Upper", "lower_95 upper_95", "q0.05 q0.95")),
        ("a b", NORMAL),
        ("a b", LOGNORMAL),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits_are_left_out_by_name_or_by_value(read_text, layout, names, limits):
    columns = dict(zip(names.split(), limits, strict=True))
    frame, said = read_text(layout(est=EST, **columns), "indices")
    assert (frame["index"].tolist(), said.count('a limit of "est"')) == ([*EST], 2)


def test_a_skewed_pair_with_no_telling_names_is_only_doubted(read_text):
    frame, said = read_text(wide(est=EST, a=0.8 * EST, b=1.9 * EST - SE), "indices")
    assert (frame["series"].nunique(), said.count('a limit of "est"')) == (3, 2)


@both_layouts
@pytest.mark.parametrize("name", ["n", "Sample size", "No. of sets", "Survey_n", "Effort"])
def test_a_sample_size_is_left_out(read_text, layout, name):
    frame, said = read_text(
        layout(Survey1=EST, **{name.replace("Survey", "Survey1"): SETS}), "indices"
    )
    assert (frame["index"].tolist(), "is not used" in said) == ([*EST], True)


@both_layouts
@pytest.mark.parametrize(
    "names",
    [
        ("LL", "PS", "GN"),
        ("SE", "NE", "SW"),
        ("Q1", "Q3", "Q4"),
        ("Lower Bay", "Upper Bay", "SD 25"),
        ("Gulf", "Gulf LL", "Catch rate"),
        ("LL", "AK", "HI"),
        ("Dev Bank", "Survey", "Logbook std log"),
    ],
)
def test_real_indices_with_suggestive_names_pass_without_a_word(read_text, layout, names):
    frame, said = read_text(layout(**dict(zip(names, (OTHER, EST, SETS), strict=True))), "indices")
    assert (len(frame), said) == (24, "")


@both_layouts
@pytest.mark.parametrize(
    "columns",
    [
        {"Survey": OTHER, "Survey_95": EST},
        {"Survey": EST, "CI": OTHER},
        {"Survey": EST, "Lower": OTHER / 2, "Upper": SETS / 10},
        {"Trawl": EST, "LL": OTHER / 2, "UL": SETS / 10},
        {"Survey": EST, "Lwr Bay": OTHER},
        {"SE": OTHER, "Logbook": EST},
        {"Survey": OTHER, "SE": EST},
        {"Pelagic log": OTHER, "Coastal log SE": EST},
        {"Nets": SETS[::-1], "Hooks": SETS},
    ],
    ids=lambda columns: ",".join(columns),
)
def test_an_ambiguous_name_alone_is_fitted_with_a_warning(read_text, layout, columns):
    frame, said = read_text(layout(**columns), "indices")
    assert (len(frame), "It is read as an index." in said) == (8 * len(columns), True)


def test_an_ambiguous_pair_is_left_out_if_it_widens_as_limits_do(read_text):
    frame, _ = read_text(wide(Trawl=EST, LL=SKEWED[0], UL=SKEWED[1]), "indices")
    assert frame["index"].tolist() == [*EST]


@pytest.mark.parametrize("name", ["CVs", "C.V.", "Coefficient of variation"])
def test_cvs_are_read_however_they_are_spelt(read_text, name):
    frame, said = read_text(wide(Survey=EST, **{name: SE}), "indices")
    assert (frame["cv"].tolist(), said) == ([*SE], "")


def test_numbered_errors_belong_to_the_index_of_their_number(read_text):
    frame, _ = read_text(wide(cpue1=EST, cpue2=OTHER, cv2=SE / 2, cv1=SE), "indices")
    assert frame["cv"].tolist() == pytest.approx([*SE, *SE / 2])
    with pytest.raises(InputError, match="--series Index1,Index2 "):
        read_text(wide(Index1=EST, SE1=SE, Index2=OTHER, SE2=SE / 2), "indices")


def test_a_series_with_cvs_of_its_own_is_an_index(read_text):
    content = "year,series,index,cv\n2001,GOM,2,0.2\n2001,SE,0.3,0.2\n"
    assert read_text(content, "indices")[0]["series"].tolist() == ["GOM", "SE"]


def test_a_full_table_of_one_index_gives_that_index_and_its_cvs(read_text):
    cvs = (SE / EST).round(3)
    content = wide(N=SETS, Estimate=EST, SE=SE, CV=cvs, LCL=NORMAL[0], UCL=NORMAL[1])
    frame, _ = read_text(content, "indices")
    assert (frame["index"].tolist(), frame["cv"].tolist()) == ([*EST], [*cvs])


def test_each_index_takes_the_errors_that_are_named_after_it(read_text):
    unit_cv = np.full(8, np.sqrt(np.log(2)))
    content = wide(LL_index=EST, LL_cv=SE, Survey=OTHER, **{"Survey se_log": unit_cv})
    frame, said = read_text(content, "indices")
    assert (frame["cv"].tolist(), said) == (pytest.approx([*SE, *[1] * 8]), "")


@both_layouts
@pytest.mark.parametrize(("name", "values"), [("Std. Error", SE), ("lwr", NORMAL[0])])
def test_only_overrules_but_not_silently(read_text, layout, name, values):
    frame, said = read_text(layout(est=EST, **{name: values}), "indices", only=["est", name])
    assert (len(frame), "since the settings name it" in said) == (16, True)
