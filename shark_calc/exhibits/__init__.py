"""The tables, figures and inline values that chapters ask for."""

from shark_calc.released import dusky_imports

dusky_imports.install()
