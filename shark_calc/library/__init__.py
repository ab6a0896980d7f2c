"""The functions that a scientist calls with data frames, and no project folder."""
