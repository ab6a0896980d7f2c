"""Reading what other assessment programs wrote. Each reader gives a `ProgramOutput`."""
