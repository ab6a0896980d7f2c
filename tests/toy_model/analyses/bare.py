"""The least that a model can give: one trajectory, as if typed from an old report."""

import pandas as pd

from shark_calc import Measures, ModelFit
from shark_calc.assessment.jobs import Job
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.assessment.output import Output

SPEC = ModelSpec("Old report")


def plan(project):
    for name in project.sections["bare"].runs:
        yield Job("bare", name, f"{__name__}:run")


def run():
    path = {"year": [2019, 2020, 2021], "stock_ratio": [0.7, 0.6, 0.4], "f_ratio": [2, 1.5, 0.8]}
    measures = Measures(stock_size="mature biomass", stock_unit="t", fishing="apical F")
    fit = ModelFit(trajectory=pd.DataFrame(path), measures=measures, estimator="posterior_mode")
    return Output.of_model(fit)
