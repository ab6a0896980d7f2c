import numpy as np
import pandas as pd
import pytest

from shark_calc.biology.matrix import analyse_matrix, leslie_matrix
from shark_calc.errors import AnalysisError


def test_a_matrix_worked_out():
    matrix = leslie_matrix(np.array([0.5, 0.5, 0.9]), np.array([0.0, 2.0, 8.0]))
    assert matrix.tolist() == [[1, 4], [0.5, 0]]
    result = analyse_matrix(matrix)
    assert result.growth_rate == pytest.approx(2)
    assert result.stable_structure == pytest.approx([0.8, 0.2])
    assert result.reproductive_value == pytest.approx([1, 2])
    assert result.elasticity.ravel() == pytest.approx([1 / 3, 1 / 3, 1 / 3, 0])


def test_a_matrix_without_births_is_refused():
    with pytest.raises(AnalysisError, match="reproduces"):
        analyse_matrix(np.array([[0.0, 0.0], [0.5, 0.0]]))


def test_killer_whale_and_turtle_stage_models(shared_data):
    models = pd.read_csv(shared_data / "matrix_stage_models.csv").groupby("population")
    assert len(models) == 2
    for name, cells in models:
        to, source = cells["to_stage"] - 1, cells["from_stage"] - 1
        matrix = np.zeros((to.max() + 1,) * 2)
        matrix[to, source] = cells["value"]
        result = analyse_matrix(matrix)
        for computed, column in [
            (np.full(len(cells), result.growth_rate), "lambda"),
            (result.elasticity[to, source], "elasticity"),
            (result.stable_structure[source], "stable_share_from_stage"),
            (result.reproductive_value[source], "reproductive_value_from_stage"),
        ]:
            np.testing.assert_allclose(computed, cells[column], rtol=1e-7, atol=1e-9)
        if name == "killer_whale":
            assert round(result.growth_rate, 4) == 1.0254
