rebuilding:
  probability: 0.5  # of being at or above Bmsy
diagnostics:
  peels: 5
  restarts: 3

# ---- Axes of uncertainty, for `shark-calc grid`. ----
# grid:
#   run: production/base
#   axes:
#     shape:
#       schaefer: {}
#       late_peak: {change: {bmsy_over_k: 0.6}}
