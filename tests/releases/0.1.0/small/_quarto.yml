project:
  type: book
  execute-dir: project
  # Quarto works in a scratch folder, and only a finished book replaces _book/.
  output-dir: _results/render/quarto
  pre-render: python -m shark_calc.render.quarto_hooks before
  post-render: python -m shark_calc.render.quarto_hooks after

# The house style and the formats, which the pre-render step writes.
metadata-files: [_results/render/house/quarto.yml]
bibliography: references.bib
lang: en-US

book:
  title: 'Stock assessment: simulated shark'
  output-file: report
  chapters:
  - index.qmd
  - chapters/summary.qmd
  - chapters/fisheries.qmd
  - chapters/biology.qmd
  - chapters/stock-assessment.qmd
  - chapters/discussion.qmd
  - chapters/references.qmd
  appendices:
  - chapters/data.qmd
