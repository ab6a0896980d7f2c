"""The names that users give, as they read in a label."""


def heading(name: object) -> str:
    """A user's name for a fleet or a region as a heading.

    >>> heading("pelagic_discards"), heading("NMFS_LL")
    ('Pelagic discards', 'NMFS_LL')
    """
    words = str(name).replace("_", " ") if str(name).islower() else str(name)
    return words[:1].upper() + words[1:]
