schema_type: dataframe
title: Accepted statuses
description: The status of each published result when the baseline was accepted.
strict: true
unique: [source, item, row, column]
columns:
  source: {dtype: str, description: The paper's short name.}
  item: {dtype: str, description: "The table or section, as printed."}
  row: {dtype: str, description: "The table's row, or what a sentence reports."}
  column: {dtype: str, nullable: true, description: The table's column.}
  published: {dtype: str, description: The value as printed.}
  status:
    dtype: str
    isin: [reproduced, differs, erratum, transcribed, not computed]
    description: How the computed value compared.
