"""The tables, figures and inline values that chapters ask for."""
