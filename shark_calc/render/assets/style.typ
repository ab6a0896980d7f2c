// The house style of the PDF. Titles and tables arrive as JSON, so their text is never markup.

#let book = json("book.json")
#let accent = rgb("#0b4f7a")
#let grey = rgb("#555555")
#let rule = rgb("#c9d1d8")
#let running(body) = text(size: 8.5pt, fill: grey, body)

#let reference(name, number-only: false) = {
  assert(name in book.labels, message: "A table refers to @" + name + ", which labels nothing.")
  link(label(name), book.labels.at(name).at(if number-only { "number" } else { "text" }))
}

#let section(level, number, appendix, name, title) = {
  let shown = if appendix { "Appendix " + number } else { number }
  let numbering = if number != "" { (..) => shown }
  if level == 1 { pagebreak(weak: true) }
  [#heading(level: level, numbering: numbering, title)#if name != "" { label(name) }]
}

#let formula(alt, equation) = math.equation(alt: alt, equation.body)

// An equation that is wider than the text shrinks until it clears its number.
#let displayed(name, alt, equation) = layout(area => {
  let bare = math.equation(block: true, alt: alt, equation.body)
  let ratio = calc.min(1, (area.width - 42pt) / calc.max(measure(bare).width, 1pt))
  let size = text.size
  let numbering = if name != none {
    (..) => text(font: "Source Sans Pro", size: size, "(" + book.labels.at(name).number + ")")
  }
  set text(size: size * ratio)
  show math.equation: set align(left) if measure(bare).width > area.width - 84pt
  block(width: 100%)[#math.equation(
    block: true, alt: alt, numbering: numbering, equation.body,
  )#if name != none { label(name) }]
})

// Pandoc calls this for a horizontal rule.
#let horizontalrule = line(length: 100%, stroke: 0.5pt + rule)

#let landscape(body) = page(flipped: true, margin: (x: 58pt, y: 68pt), body)

// A table that takes up more than this share of a page may break across pages.
#let longest-unbroken = 0.45
// A table starts on the next page unless there is this much room: its caption and a few rows.
#let shortest-start = 120pt

#let numbered(name, kind, caption, body) = {
  let whole = [#figure(
    body,
    kind: kind,
    numbering: (..) => book.labels.at(name).number,
    caption: figure.caption(position: if kind == table { top } else { bottom }, caption),
  )#label(name)]
  show figure: set block(breakable: kind == table)
  if kind != table { return block(width: 100%, above: 1.6em, below: 1.6em, whole) }
  block(height: shortest-start, above: 1.6em, below: 0pt, breakable: false)
  v(-shortest-start)
  block(width: 100%, above: 0pt, below: 1.6em)[#whole#metadata(name)<table-end>]
}

#let styled(run) = {
  if "ref" in run { return reference(run.ref) }
  let body = if run.text == "\n" { linebreak() } else if "code" in run { raw(run.text) } else { run.text }
  for (flag, style) in (bold: strong, italic: emph, sub: sub, sup: super) {
    if flag in run { body = style(body) }
  }
  body
}

#let words(cell) = cell.at("runs", default: ()).map(styled).join()

#let table-cell(cell) = {
  let role = cell.at("role", default: "data")
  let side = (left: left, center: center, right: right).at(cell.at("align", default: "left"))
  let body = words(cell)
  if role in ("heading", "spanner", "group") { body = text(weight: "semibold", body) }
  if "color" in cell { body = text(fill: rgb(cell.color), body) }
  if role == "spanner" and body != none {
    body = block(width: 100%, stroke: (bottom: 0.4pt + grey), outset: (bottom: 0.3em), body)
  }
  table.cell(
    colspan: cell.at("colspan", default: 1),
    rowspan: cell.at("rowspan", default: 1),
    align: side + if role in ("heading", "spanner") { bottom } else { top },
    fill: if "fill" in cell { rgb(cell.fill) } else if role == "group" { rgb("#eef3f7") },
    breakable: false,
    body,
  )
}

// A group's heading is a second header, so it repeats and is never left at the foot of a page.
#let table-row(cells) = {
  let row = cells.map(table-cell)
  if cells.any(cell => cell.at("role", default: none) == "group") { table.header(level: 2, ..row) } else { row }
}

#let data-table(data) = layout(area => {
  set text(size: data.size_pt * 1pt, number-width: "tabular", hyphenate: false)
  set par(justify: false, leading: 0.5em)
  set align(left)
  let head = data.head.len()
  let body = {
    for title in data.titles { block(sticky: true, strong(words(title))) }
    block(below: 0.7em, table(
      columns: data.widths_pt.map(width => width * 1pt),
      inset: (x, _) => (left: 0.5em + data.indents_pt.at(x) * 1pt, right: 0.5em, y: 0.42em),
      stroke: (_, y) => (
        top: if y == 0 { 0.8pt + accent } else if y > head { 0.3pt + rule },
        bottom: if y >= head { 0.3pt + rule },
      ),
      ..if head > 0 {
        (table.header(..data.head.flatten().map(table-cell), table.hline(stroke: 0.5pt + accent)),)
      },
      ..data.body.map(table-row).flatten(),
      table.hline(stroke: 0.8pt + accent),
    ))
    for note in data.notes { block(above: 0.7em, text(size: 8.5pt, fill: grey, words(note))) }
  }
  let rows = data.body.len()
  let short = rows <= 20 and measure(body, width: area.width).height < longest-unbroken * 648pt
  block(width: 100%, breakable: not short, body)
})

// A table that is written in Markdown.
#let written-table(body) = {
  set text(size: 9.5pt, number-width: "tabular")
  set par(leading: 0.5em)
  set table(inset: (x: 0.5em, y: 0.42em), stroke: (_, y) => (top: if y > 1 { 0.3pt + rule }))
  set table.hline(stroke: 0.5pt + accent)
  show table.cell.where(y: 0): set text(weight: "semibold")
  show figure: it => it.body
  show table: it => align(left, block(stroke: (y: 0.8pt + accent), it))
  layout(area => {
    let short = measure(body, width: area.width).height < longest-unbroken * 648pt
    block(width: 100%, breakable: not short, body)
  })
}

#let exhibit(name) = {
  let path = "/_freeze/exhibits/" + name
  let data = json(path + ".json")
  if data.kind == "table" { return data-table(data) }
  image(path + ".svg", alt: data.alt, width: calc.min(data.width_in, 6.5) * 1in)
}

#let running-head = context {
  let page = here().page()
  let chapters = query(heading.where(level: 1)).filter(h => h.location().page() <= page)
  if chapters != () and chapters.last().location().page() < page {
    let chapter = chapters.last()
    let number = if chapter.numbering != none { (chapter.numbering)() + h(0.6em) }
    running(grid(columns: (1fr, auto), gutter: 2em, book.title, number + chapter.body))
  }
  let next = query(<table-end>).find(end => end.location().page() >= page)
  if next != none and locate(label(next.value)).page() < page {
    place(bottom, dy: 16pt, running(emph(book.labels.at(next.value).text + ", continued")))
  }
}

#let title-page = page(header: none, footer: none, {
  v(1.6in)
  set par(justify: false)
  show title: set text(size: 28pt, weight: "semibold", fill: accent, hyphenate: false)
  title(book.title)
  line(length: 100%, stroke: 1.5pt + accent)
  if book.subtitle != "" { par(text(size: 15pt, book.subtitle)) }
  v(0.5in)
  for entry in (..book.authors, book.date) { par(text(size: 12pt, entry)) }
  v(1fr)
  par(text(fill: grey, book.description))
})

#let house(body) = {
  let (lang, ..region) = book.lang.split("-")
  set document(title: book.title, author: book.authors, description: book.description, date: none)
  set text(font: ("Source Sans Pro", "STIX Two Math", ..book.fonts), size: 10.5pt, lang: lang)
  set text(region: region.first()) if region != ()
  set par(leading: 0.62em, spacing: 1.05em)
  set strong(delta: 200)
  set page(paper: "us-letter", margin: 1in, header: running-head)
  set page(footer: context align(center, running(counter(page).display())))
  set list(indent: 0.6em)
  set enum(indent: 0.6em)
  show math.equation: set text(font: "STIX Two Math")
  show link: set text(fill: accent)
  show heading: set text(fill: accent, weight: "semibold", size: 10.5pt, hyphenate: false)
  show heading: set block(above: 1.7em, below: 0.9em)
  show heading.where(level: 1): set text(size: 21pt)
  show heading.where(level: 2): set text(size: 14pt)
  show heading.where(level: 3): set text(size: 11.5pt)
  show heading: it => block(sticky: true, {
    if it.numbering != none { (it.numbering)() + h(0.7em) }
    it.body
  })
  show figure.caption: it => block(width: 100%, breakable: false, sticky: it.position == top, {
    set align(left)
    set text(size: 9.5pt)
    text(weight: "semibold", fill: accent)[#it.supplement~#(it.numbering)().]
    [ ]
    it.body
  })
  show <works-cited>: set par(hanging-indent: 1.5em)
  show outline.entry.where(level: 1): set block(above: 1.1em, sticky: true)
  show outline.entry.where(level: 1): set text(weight: "semibold")
  show outline.entry: it => link(it.element.location(), text(fill: black, {
    it.indented(none, if it.prefix() != none { it.prefix() + h(0.6em) } + it.inner())
  }))

  set page(numbering: "i")
  title-page
  outline(depth: 2, indent: 1.2em)
  set page(numbering: "1")
  counter(page).update(1)
  body
}
