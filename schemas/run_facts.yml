schema_type: dataframe
title: Facts of an imported run
description: What another program states once, such as its version and its final gradient.
strict: true
coerce: true
unique: [fact]
columns:
  fact:
    dtype: str
    description: What is stated.
  value:
    dtype: str
    nullable: true
    description: Its value.
