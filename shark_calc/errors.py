"""The errors that a user is meant to read. Anything else that is raised is a bug."""


class SharkCalcError(Exception):
    """An error whose message names the cause and the remedy.

    Examples
    --------
    >>> from shark_calc import SharkCalcError, standardize
    >>> try:
    ...     standardize("sets.csv")
    ... except SharkCalcError as error:
    ...     print(error)
    sets: this is a path, and a data frame is needed.
    Read it first, as with pd.read_csv or pd.read_excel.
    """

    exit_status = 1


class AnalysisError(SharkCalcError, ValueError):
    """Valid inputs from which an analysis cannot give a trustworthy answer."""


class ArgumentError(SharkCalcError, ValueError):
    """What is wrong with the frames or the settings that a library function was given."""
