from pydantic import Field

from shark_calc.inputs.settings import ModelScenarios, Scenario


class ToySettings(Scenario):
    start: float = Field(2.0, gt=0, description="Numbers in the first year, over those at MSY.")


class Settings(ModelScenarios[ToySettings]):
    pass
