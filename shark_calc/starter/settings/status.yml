# ---- What a review panel asks for. Each covers each model's first run, or its `runs`. ----
status:
  minimum_stock_size: 0.5  # overfished below this share of Bmsy; or one_minus_m
  f_limit: 1  # overfishing above this multiple of Fmsy,
  f_years: 1  # averaged over this many last years
