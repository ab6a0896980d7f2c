"""The dusky shark's deviance tables, where they cannot be shown as printed."""

import pytest

from chapters.dusky.standardization_tables import deviance_table


def test_the_vims_table_shows_and_uses_the_corrected_null_deviance(dusky):
    table = deviance_table(dusky, "dusky", "VIMS")
    presence = table.data[table.data["Step"] == "Proportion positive"].set_index("Term")
    null, season = presence.loc["Null"], presence.loc["Season"]
    assert (null["Deviance"], null["L"]) == pytest.approx((587.99, -293.995))
    assert season["χ2"] == pytest.approx(1.77, abs=0.005)
    assert season["Rule"] == "Not significant"
    assert "is inferred from the L" in table.gt.as_raw_html()


def test_an_aliased_term_has_no_p_value_and_a_note_says_why(dusky):
    table = deviance_table(dusky, "dusky", "LPS")
    after_state = table.data[table.data["Step"].str.contains("state")]
    region = after_state[after_state["Term"] == "Region"]
    assert region[["P", "Rule"]].to_numpy().tolist() == [["–", "Aliased"]] * 5
    assert "so it has no test" in table.gt.as_raw_html()
