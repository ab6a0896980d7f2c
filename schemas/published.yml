schema_type: dataframe
title: Published results
description: One row for each result printed in a paper, with the computed result that it is compared to.
strict: true
unique: [source, item, row, column]
columns:
  source:
    dtype: str
    description: The paper's short name.
  item:
    dtype: str
    description: The table or section, as printed.
  row:
    dtype: str
    description: The table's row, or what a sentence reports.
  column:
    dtype: str
    nullable: true
    description: The table's column.
  published:
    dtype: str
    description: The value as printed, without thousands separators.
  result:
    dtype: str
    nullable: true
    title: address
    str_matches: '^[^/]+/[^/]+/.+/[^/]*/[^/]+$'
    description: The computed result, as analysis/scenario/quantity/key/statistic. Empty if the value is only transcribed.
  tolerance:
    dtype: str
    nullable: true
    isin: [arithmetic, fitted, probability, direction]
    description: The kind of comparison.
  erratum:
    dtype: str
    nullable: true
    isin: ["yes"]
    description: Whether the paper contradicts its own inputs here.
  reason:
    dtype: str
    nullable: true
    description: Why the value differs, the evidence for an erratum, or the records that a transcribed value needs.
