# shark-calc keeps this folder in step with the installed package, so edits here do not last.
# Put your own settings, theme or filters in _quarto.yml. They win over these.
title: shark-calc
version: 0.1.0
quarto-required: ">=1.9.0"
contributes:
  engines:
    - path: engine.js
  project:
    project:
      type: book
      execute-dir: project
      # Quarto works in a scratch folder, and only a finished book replaces _book/.
      output-dir: _results/render/quarto
      pre-render: [_extensions/shark-calc/hooks.py before]
      post-render: [_extensions/shark-calc/hooks.py after]
    book:
      output-file: report
      downloads: [pdf, docx]
    execute:
      echo: false
      warning: false
    filters:
      - {at: pre-ast, path: house.lua}
      - {at: post-quarto, path: house-late.lua}
    crossref:
      title-delim: '\.' # A bare full stop would be read as a path.
    number-depth: 3
    toc: true
    citeproc: true # Typst's own citations would read differently from the other formats'.
    link-citations: true
    callout-icon: false
    theme: theme.scss # A list here could not be merged with an author's light and dark pair.
    html-math-method: mathml # MathJax would come from the network.
    lightbox: true
    font-paths: [_results/render/house/fonts]
    pdf-standard: [ua-1]
    metadata-files: [formats.yml]
