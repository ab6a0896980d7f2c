schema_type: dataframe
title: Map of published tables and figures
description: Where each published table and figure is rebuilt, or which records it lacks.
strict: true
columns:
  source:
    dtype: str
    description: The paper's short name.
  item:
    dtype: str
    description: The table or figure, as printed.
  label:
    dtype: str
    nullable: true
    description: The cross-reference label of its counterpart in the book.
  needs:
    dtype: str
    nullable: true
    description: The file and columns that would produce what is not rebuilt.
