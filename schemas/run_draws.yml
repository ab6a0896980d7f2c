schema_type: dataframe
title: Posterior draws of an imported run
description: The draws that another program saved.
strict: true
coerce: true
unique: [draw, label]
columns:
  draw:
    dtype: int64
    description: The draw's number.
  label:
    dtype: str
    description: The program's label for the parameter or quantity.
  value:
    dtype: float64
    description: Its value in that draw.
