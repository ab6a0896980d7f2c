"""The errors that a user is meant to read. Anything else that is raised is a bug."""


class SharkCalcError(Exception):
    """An error whose message names the cause and the remedy."""

    exit_status = 1


class AnalysisError(SharkCalcError, ValueError):
    """Valid inputs from which an analysis cannot give a trustworthy answer."""


class ArgumentError(SharkCalcError, ValueError):
    """What is wrong with the frames or the settings that a library function was given."""
