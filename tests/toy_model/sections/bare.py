from shark_calc.inputs.settings import ModelScenarios, Scenario


class Settings(ModelScenarios[Scenario]):
    pass
