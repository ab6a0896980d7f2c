"""How a result shows itself: as text, and in Jupyter as a table with its plot."""

from abc import ABC, abstractmethod
from html import escape

import pandas as pd
from matplotlib import rc_context

from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.pictures import as_html_image
from shark_calc.exhibits.table import build_table


class Summarized(ABC):
    warnings: tuple[str, ...]

    def summary(self) -> TableExhibit:
        """The main numbers, as a table that shows itself in a notebook.

        Examples
        --------
        >>> from shark_calc import biology
        >>> found = biology.natural_mortality({"maximum_age": 30, "age_50_mature": 15})
        >>> found.summary().data.columns.tolist()
        ['Estimator', 'Age 0', 'Age 15', 'Age 30']
        """
        return build_table(self._table().reset_index(), notes=[self._note()])

    def plot(self) -> FigureExhibit:
        """A figure that shows itself in a notebook. Its `.figure` is Matplotlib's.

        Examples
        --------
        >>> from shark_calc import biology
        >>> biology.natural_mortality({"maximum_age": 30, "age_50_mature": 15}).plot().alt
        'The average M is 0.10 at birth and 0.10 at age 30.'
        """
        with rc_context():  # The house style must not reach the caller's own figures.
            return self._draw()

    @abstractmethod
    def _draw(self) -> FigureExhibit: ...

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _table(self) -> pd.DataFrame:
        """The main numbers, formatted, under an index that has a name."""

    @abstractmethod
    def _note(self) -> str: ...

    def __repr__(self) -> str:
        table = self._table().rename_axis(None).to_string()
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return "\n".join(filter(None, [self._title(), table, self._note(), *warnings]))

    def _repr_html_(self) -> str:
        plot = self.plot()
        table = self.summary().gt.tab_header(self._title()).tab_options(table_margin_left="0")
        items = "".join(f"<li>Warning: {escape(warning)}</li>" for warning in self.warnings)
        return f"{table.as_raw_html()}{as_html_image(plot.figure, plot.alt)}<ul>{items}</ul>"
