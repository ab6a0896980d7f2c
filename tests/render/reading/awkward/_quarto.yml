project:
  type: shark-calc

book:
  title: Awkward cases
  chapters:
  - index.qmd
  - part: Odds & ends
    chapters: [cases.qmd]
  appendices: [extras.qmd]
