project:
  type: shark-calc

bibliography: references.bib
lang: en-US
lof: true

book:
  title: An ordinary book on *Isurus*
  abstract: The abstract says little.
  page-footer: The footer of every page.
  author:
    - name: {given: Given, family: Family}
      affiliations:
        - name: Made-up Institute
  chapters:
    - index.qmd
    - part: The first part
      chapters:
        - chapters/blocks.qmd
        - chapters/matter.qmd
    - part: chapters/part.qmd
      chapters:
        - chapters/notebook.ipynb
        - chapters/cells.qmd
        - chapters/habits.qmd
    - chapters/closing.qmd
  appendices:
    - chapters/diagram.qmd

format:
  html:
    theme: [cosmo, own.scss]
    css: own.css
  typst: default
