project:
  type: shark-calc # A Quarto book, with the house style of _extensions/shark-calc.

bibliography: references.bib
lang: en-US

book:
  title: Dusky shark stock assessment
  subtitle: An independent reproduction, rebuilt from the published inputs
  output-file: report
  chapters:
  - index.qmd
  - chapters/summary.qmd
  - chapters/introduction.qmd
  - chapters/fisheries.qmd
  - chapters/biology.qmd
  - chapters/stock-assessment.qmd
  - chapters/discussion.qmd
  - chapters/references.qmd
  appendices:
  - chapters/selectivity.qmd
  - chapters/natural-mortality.qmd
  - chapters/biological-inputs.qmd
  - chapters/coastspan.qmd
  - chapters/reproduction.qmd
  - chapters/data.qmd
