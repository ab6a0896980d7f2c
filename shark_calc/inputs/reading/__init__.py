"""From a file as someone saved it to the long table of text that a schema checks."""
