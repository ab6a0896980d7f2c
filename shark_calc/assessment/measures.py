"""What a model's ratios compare."""

from dataclasses import dataclass

from shark_calc.errors import AnalysisError

AT_A_PROXY = "at a proxy for MSY"
UNSTATED_UNIT = "unit not stated"
RATIOS = ("depletion", "stock_ratio", "f_ratio")


@dataclass(frozen=True, kw_only=True)
class Measures:
    """What stock size and fishing mortality are in a model, in words, symbols and units.

    Attributes
    ----------
    stock_size, stock_unit, stock_symbol
        What `stock_ratio` compares with its level at MSY, such as "spawning output" in "pups".
    fishing, fishing_unit, fishing_symbol
        The same for `f_ratio`, such as "the harvest rate".
    depletion, depletion_symbol
        What `depletion` compares with its unfished level, if that is not the stock size.
    catch_unit
        That of the catch and of a projected catch, in a model that has an absolute scale.
    proxy
        What stands in for MSY, if anything does, such as "40% of unfished spawning output".

    Examples
    --------
    >>> from shark_calc import Measures
    >>> measures = Measures(
    ...     stock_size="spawning output", stock_unit="pups", stock_symbol="SSB", fishing="apical F"
    ... )
    >>> measures.symbol("stock_ratio"), measures.symbol("depletion", 2024)
    ('SSB/SSB_{MSY}', 'SSB_{2024}/SSB_{0}')
    """

    stock_size: str
    stock_unit: str
    stock_symbol: str = "B"
    fishing: str
    fishing_unit: str = "per year"
    fishing_symbol: str = "F"
    depletion: str = ""
    depletion_symbol: str = ""
    catch_unit: str = ""
    proxy: str = ""

    def __post_init__(self) -> None:
        for symbol in (self.stock_symbol, self.fishing_symbol):
            if not symbol.isalnum():
                raise AnalysisError(
                    f'"{symbol}" cannot be a symbol, which gets subscripts and is divided by '
                    'another. Use letters and digits only, such as "SSB" or "u".'
                )
        usual = f"{self.stock_symbol}/{self.stock_symbol}_{{0}}"
        object.__setattr__(self, "depletion", self.depletion or self.stock_size)
        object.__setattr__(self, "depletion_symbol", self.depletion_symbol or usual)

    @property
    def level(self) -> str:
        """The subscript of the reference points: "MSY", or "proxy"."""
        return "proxy" if self.proxy else "MSY"

    def symbol(self, ratio: str, year: int | None = None) -> str:
        """The symbol of "depletion", "stock_ratio" or "f_ratio", with `_{}` for subscripts.

        Examples
        --------
        >>> from shark_calc import Measures
        >>> Measures(stock_size="biomass", stock_unit="t", fishing="mean F").symbol("f_ratio", 2024)
        'F_{2024}/F_{MSY}'
        """
        symbol = {
            "depletion": self.depletion_symbol,
            "stock_ratio": f"{self.stock_symbol}/{self.stock_symbol}_{{{self.level}}}",
            "f_ratio": f"{self.fishing_symbol}/{self.fishing_symbol}_{{{self.level}}}",
        }[ratio]
        return symbol.replace("/", f"_{{{year}}}/", 1) if year else symbol


def unit_at_level(measures: Measures, unit: str = "") -> str:
    """The unit of a result whose name has MSY in it, which says so if a proxy stands in."""
    return " ".join(filter(None, [unit, measures.proxy and AT_A_PROXY]))
