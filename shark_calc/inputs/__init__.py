"""Reading and checking `assessment.yml` and the tables that it names."""
