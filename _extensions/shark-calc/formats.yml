# Apart from _extension.yml, because an author's `typst: default` would replace them there.
format:
  html: {}
  typst:
    template-partials:
      - _extensions/shark-calc/numbering.typ
      - _extensions/shark-calc/typst-template.typ
      - _extensions/shark-calc/page.typ
      - _extensions/shark-calc/typst-show.typ
