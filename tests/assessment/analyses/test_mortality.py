import numpy as np
import pytest
from scipy import stats


def test_each_cell_of_the_mortality_paper_is_reproduced_or_is_an_input(dusky):
    cells = dusky.ledger.query("source == 'mortality' and item.str.startswith('Table')")
    assert cells["status"].value_counts().to_dict() == {"reproduced": 866, "transcribed": 2}
    inputs = cells.loc[cells["status"] == "transcribed", ["item", "row", "column"]]
    assert inputs.to_numpy().tolist() == [["Table 2", "Age 0", c] for c in ("Length", "Weight")]


def test_priors_are_scaled_to_their_bounds(dusky):
    densities = dusky.output("mortality", "priors").frames["densities"]
    for _, curve in densities.groupby(["stock", "quantity"]):
        assert np.trapezoid(curve["density"], curve["value"]) == pytest.approx(1, abs=1e-3)
    pups = densities.query("stock == 'sandbar' and quantity == 'pup_survival'")
    peer = stats.truncnorm(-0.3 / 0.09, 0.2 / 0.09, loc=0.6, scale=0.09)
    np.testing.assert_allclose(pups["density"], peer.pdf(pups["value"]), rtol=1e-9)
