diagnostics: {}  # of convergence and residuals, and of any peels and jitters named above
