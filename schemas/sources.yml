schema_type: dataframe
title: Names of the published sources
description: What the report calls each paper in data/published, in the order in which it lists them.
strict: true
unique: [source]
columns:
  source:
    dtype: str
    description: The paper's short name.
  name:
    dtype: str
    description: Its name in tables and notes.
