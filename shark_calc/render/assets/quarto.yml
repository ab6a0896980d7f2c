# Quarto's settings for the house style. Its paths start at the project's root.
execute:
  freeze: auto # The pre-render step discards what is stale, so this cannot keep an old number.
  daemon: false # A kernel that lives on would keep old code.
  echo: false
  warning: false
filters:
  - at: pre-ast
    path: _results/render/house/house.lua
citeproc: false # The house filter cites.
syntax-highlighting: none
callout-icon: false
format:
  html:
    minimal: true
    template: _results/render/house/body.html
    html-math-method: mathml
    reference-location: block
    section-divs: false
  typst: # Last, since it is cut off when no font has some of the text.
    template: _results/render/house/quarto.typ
    font-paths: _results/render/house/fonts
    pdf-standard: ua-1
