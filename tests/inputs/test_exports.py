"""Tables as r4ss, VAST and sdmTMB write them. Values are invented, unless from `shared_data`."""

import math

import pandas as pd
import pytest

from shark_calc.inputs.problems import InputError

UNIT_CV = math.sqrt(math.log(2))  # The log-scale error whose CV is 1.
DATA_CATCH = """\
"","year","seas","fleet","catch","catch_se"
"1",-999,1,1,40,0.01
"2",2001,1,1,100,0.01
"3",2001,2,1,20,0.01
"4",2003,1,1,90,0.01
"5",-2002,1,1,999,0.01
"6",-999,1,2,0,0.01
"7",2002,2,2,30,0.01
"""
REPORT_CATCH = """\
Fleet,Fleet_Name,Area,Yr,Seas,Time,Obs,Exp,Mult,se,F,Like,vuln_bio,dead_bio,dead_num
1,Line,1,{0},1,2000.5,40,41,1,0.2,0.1,NA,0,41,2
1,Line,1,2001,1,2001.5,120,120.1,1,0.01,0.1,0,900,120.1,6
2,Sport,1,{0},1,2000.5,0,0,1,0.2,0,NA,0,0,0
2,Sport,1,2001,1,2001.5,2,2,1,0.01,0.1,0,700,30,2
"""


def rows(frame):
    return [pytest.approx(row) for row in frame.itertuples(index=False, name=None)]


def test_catch_data_by_season_with_gaps_and_rows_switched_off(read_text):
    frame, said = read_text(DATA_CATCH, "catch")
    yearly = frame.pivot(index="fleet", columns="year", values="catch")
    assert yearly.T.to_dict("list") == {"Fleet 1": [120, 0, 90], "Fleet 2": [0, 30, 0]}
    told = ["line 2 is left out, as the equilibrium", "line 6 is left out", "added up", "as zero"]
    assert all(words in said for words in [*told, "thousands of fish"]), said


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("2001,2,1,20", "2001,1,1,20", "line 4: 2001 of Fleet 1 has this season twice"),
        ("2001,2,1,20", "2001,2,1,-20", 'line 4, column "catch": -20 is not a valid catch'),
        ("2001,2,1,20", "2001,2,1,NA", 'line 4, column "catch": this cell is empty'),
        ("2003,", "3,", 'line 5, column "year": 3 is not a calendar year'),
    ],
)
def test_adding_seasons_hides_no_bad_cell(read_text, old, new, said):
    with pytest.raises(InputError, match=said):
        read_text(DATA_CATCH.replace(old, new), "catch")


@pytest.mark.parametrize("initial_year", ["2000", "INIT"])
def test_a_reports_catch_is_dead_weight_without_the_equilibrium(read_text, initial_year):
    content = REPORT_CATCH.format(initial_year)
    frame, said = read_text(content, "catch")
    assert rows(frame) == [(2001, "Line", 120), (2001, "Sport", 30)]
    assert 'for "Sport", "Obs" is in numbers' in said
    frame, _ = read_text(content, "catch", columns={"catch": "Obs", "fleet": "Fleet_Name"})
    assert rows(frame) == [(2001, "Line", 120), (2001, "Sport", 2)]


@pytest.mark.parametrize("header", ["year,month,index,obs,se_log", "#_yr,month,fleet,obs,stderr"])
def test_index_data_name_the_fleet_in_a_column_called_index(read_text, header):
    body = ["2001,7,3,2.5", "2002,7,-3,9", "-2003,7,3,9", "2001,4,4,1.5", "2001,10,4,1.2"]
    frame, said = read_text("\n".join([header, *(f"{row},{UNIT_CV}" for row in body)]), "indices")
    assert rows(frame) == [
        (2001, "Fleet 3", 2.5, 1),
        (2001, "Fleet 4 month 4", 1.5, 1),
        (2001, "Fleet 4 month 10", 1.2, 1),
    ]
    assert "lines 3, 4 are left out" in said


def test_a_reports_indices_keep_their_input_errors_and_lose_unfitted_rows(read_text):
    content = (
        "Fleet,Fleet_name,Yr,Seas,Month,Obs,Exp,Calc_Q,SE,SE_input,Use\n"
        f"3,Survey,2001,1,7,2.5,2.4,0.1,0.9,{UNIT_CV},1\n3,Survey,2002,1,7,9,2,0.1,0.9,0.5,-1\n"
    )
    assert rows(read_text(content, "indices")[0]) == [(2001, "Survey", 2.5, 1)]
    with pytest.raises(InputError, match='line 2, column "Obs": 0 is not a valid index'):
        read_text(content.replace("2.5", "0"), "indices")


VAST = "Year,Unit,Fleet,Estimate_metric_tons,SD_log,SD_mt\n2001,1,1,48.5,{0},40\n"


@pytest.mark.parametrize(
    "content",
    [
        VAST + "2002,1,1,0,NA,NA\n",
        '"Category","Time","Stratum","Units","Estimate","Std. Error for Estimate",'
        '"Std. Error for ln(Estimate)"\n"1","2001","Stratum_1"," [kg]",48.5,40,{0}\n',
        "year,est,lwr,upr,log_est,se,type\n2001,48.5,9.5,248,3.88,{0},index\n",
    ],
    ids=["Table_for_SS3", "Index", "sdmTMB"],
)
def test_a_spatial_models_index(read_text, content):
    assert rows(read_text(content.format(UNIT_CV), "indices")[0]) == [(2001, "Index", 48.5, 1)]


def test_strata_are_series_that_can_be_chosen(read_text):
    content = (VAST + "2001,1,North,20,{0},17\n").format(UNIT_CV)
    frame, said = read_text(content, "indices")
    assert (frame["series"].tolist(), "choose among" in said) == (["Fleet 1", "North"], True)
    assert rows(read_text(content, "indices", only=["North"])[0]) == [(2001, "North", 20, 1)]


def test_settings_that_chose_a_column_of_such_a_table_keep_their_meaning(read_text):
    frame, _ = read_text(VAST.format(0.5), "indices", only=["Estimate_metric_tons"])
    assert rows(frame) == [(2001, "Estimate_metric_tons", 48.5)]


def test_the_sandbar_models_data_match_the_tables_made_from_them(read_text, shared_data):
    lines = (shared_data / "ss3/sandbar/SB.dat").read_text().splitlines()

    def block(header):
        start = next(n for n, line in enumerate(lines) if line.split()[-2:] == header.split())
        end = next(n for n in range(start, len(lines)) if lines[n].lstrip().startswith("-9999"))
        return "\n".join(",".join(line.split()) for line in lines[start : end + 1])

    catch, _ = read_text(block("catch catch_se"), "catch")
    known = pd.read_csv(shared_data / "sandbar_ss3_catch.csv", index_col="year")
    assert catch.pivot(index="year", columns="fleet").to_numpy() == pytest.approx(known.to_numpy())
    indices, _ = read_text(block("obs se_log"), "indices")
    known = pd.read_csv(shared_data / "sandbar_ss3_indices.csv")
    assert indices["index"].tolist() == pytest.approx(known["index"].tolist())
