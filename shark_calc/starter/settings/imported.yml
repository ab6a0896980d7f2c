# ---- Runs of other programs. Each "source" is printed in the report, so cite the real one. ----
# A scenario names its own `ss3` folder, `jabba` or `spict` file, or `table`. A run of `ss3` may
# also name folders of `retrospectives`, of `jitters`, and a list of `profiles`.
imported:
$imported_runs
