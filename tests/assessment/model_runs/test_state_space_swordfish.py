"""South Atlantic swordfish, from the files of JABBA's example as they were saved."""

import pandas as pd
import pytest
import yaml

from shark_calc import Report

# The folder's README, and two things that JABBA does unasked: it centres a prior on its median,
# and its prior is flat in q. With the default, flat in ln q, K is 28% higher and r 25% lower.
JABBA_SETTINGS = """
bmsy_over_k: 0.4
series: [BRA_LL2, SPA_LL1, SPA_LL2, JPN_LL1, JPN_LL2, URU_LL, SA_LL]
priors:
  K: {distribution: lognormal, median: 200000, cv: 1}
  r: {distribution: lognormal, median: 0.42, cv: 0.37}
  initial_depletion: {distribution: lognormal, median: 1, cv: 0.25}
  process_variance: {distribution: inverse_gamma, shape: 4, scale: 0.01}
likelihood: {fixed_sd: 0.2, catchability: uniform}
"""


@pytest.fixture
def files(shared_data):
    return shared_data / "as-saved" / "jabba_swordfish"


@pytest.fixture
def fit(cli, files, tmp_path):
    """Start a project, and run its state-space model alone, with `base` or as it was written."""

    def run(base=None, flags="", **changes):
        tables = {"--catch": "Catch", "--index": "cpue", "--cv": "se"}
        options = [x for key, name in tables.items() for x in (key, files / f"{name}SWO_SA.csv")]
        assert cli("new", tmp_path, *options, *flags.split())[0] == 0
        path = tmp_path / "assessment.yml"
        settings = yaml.safe_load(path.read_bytes())
        if base:
            settings["state_space"]["base"] = yaml.safe_load(base)
        settings["state_space"]["base"] |= changes
        kept = ("format", "stock", "seed", "catch", "indices", "state_space")
        path.write_text(yaml.safe_dump({key: settings[key] for key in kept}, sort_keys=False))
        return Report.open(tmp_path).output("state_space")

    return run


def test_with_its_settings_the_medians_are_within_10_percent_of_jabba(fit, files):
    output = fit(JABBA_SETTINGS)
    jabba = pd.read_csv(files / "Results_SWO_SA_Scenario3.csv", index_col=0)["Median"]
    medians = {name: output.number(name, "median") for name in ("K", "r", "MSY")}
    assert medians == pytest.approx(jabba[[*medians]].to_dict(), rel=0.1)
    assert not output.warnings


def test_with_no_prior_for_k_it_says_that_the_data_do_not_limit_it(fit):
    warnings = fit(sampler={"draws": 500, "extend": False}).warnings
    assert any("do not limit K from above" in warning for warning in warnings)


def test_with_priors_for_r_and_k_it_passes_every_check(fit):
    assert fit(flags="--r 0.42,0.37 --k 200000,1").frames["convergence"]["passed"].all()
