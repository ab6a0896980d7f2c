"""The pages that a number's note leads to: each input table, and the settings of each run."""
