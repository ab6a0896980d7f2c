// The house style of the PDF. Tables arrive as JSON, so their text is never markup.

#let book = json("/_results/render/house/book.json")
#let accent = rgb("#0b4f7a")
#let grey = rgb("#555555")
#let rule = rgb("#c9d1d8")
#let running(body) = text(size: 8.5pt, fill: grey, body)

#let plain(body) = {
  if type(body) == str { body } else if body.has("text") { body.text }
  else if body.has("children") { body.children.map(plain).join(default: "") }
  else if body.has("body") { plain(body.body) } else if body.has("child") { plain(body.child) }
  else if body.func() == smartquote { if body.double { "\"" } else { "’" } } else { " " }
}

// A reference in a table's cell.
#let reference(name) = {
  assert(name in book.labels, message: "A table refers to @" + name + ", which labels nothing.")
  context link(start-of(query(label(name)).first()), book.labels.at(name).text)
}

#let quarto_super = with-parts
#let part(title) = [#heading(level: 1, numbering: none, title)<part>]
#let run-in(title) = block(sticky: true, above: 1.2em, text(weight: "semibold", title))

// As Quarto's, whose parts it looks into to number one, but able to break across pages.
#let callout(body: [], title: none, background_color: white, icon: none, icon_color: accent, ..) = block(
  width: 100%,
  stroke: (left: 2.5pt + icon_color),
  fill: background_color.lighten(40%),
  inset: (bottom: 8pt),
  block(sticky: true, below: 0pt, block(inset: (x: 10pt, y: 8pt))[#[]#[#strong(title)#sym.zws]])
    + block(above: 0pt, inset: (x: 10pt), width: 100%, body),
)

#let formula(alt, equation) = math.equation(alt: alt, equation.body)

// An equation that is wider than the text shrinks until it clears its number.
#let displayed(name, alt, equation) = layout(area => {
  let bare = math.equation(block: true, alt: alt, equation.body)
  let ratio = calc.min(1, (area.width - 42pt) / calc.max(measure(bare).width, 1pt))
  let size = text.size
  let numbering = if name != none {
    n => text(font: "Source Sans Pro", size: size, equation-numbering(n))
  }
  set text(size: size * ratio)
  show math.equation: set align(left) if measure(bare).width > area.width - 84pt
  block(width: 100%)[#math.equation(
    block: true, alt: alt, numbering: numbering, equation.body,
  )#if name != none { label(name) }]
})

// Pandoc calls this for a horizontal rule.
#let horizontalrule = line(length: 100%, stroke: 0.5pt + rule)

#let landscape(body) = page(flipped: true, margin: (x: 50% - 338pt, y: 68pt), body)

// A table that takes up more than this share of a page may break across pages.
#let longest-unbroken = 0.45
// A table starts on the next page unless there is this much room: its caption and a few rows.
#let shortest-start = 120pt

#let float(it) = {
  if it.kind != table-kind { return block(width: 100%, above: 1.6em, below: 1.6em, it) }
  block(height: shortest-start, above: 1.6em, below: 0pt, breakable: false)
  v(-shortest-start)
  block(width: 100%, above: 0pt, below: 1.6em)[#it#metadata(it.location())<table-end>]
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
  // A callout or a list leaves less room than the page.
  let unit = calc.min(1pt, area.width / data.widths_pt.sum())
  set text(size: data.size_pt * unit, number-width: "tabular", hyphenate: false)
  set par(justify: false, leading: 0.5em)
  set align(left)
  let head = data.head.len()
  let body = {
    for title in data.titles { block(sticky: true, strong(words(title))) }
    block(below: 0.7em, table(
      columns: data.widths_pt.map(width => width * unit),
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
#let written-table(least-width-em, body) = layout(area => {
  set text(size: calc.min(9.5pt, area.width / calc.max(least-width-em, 1)), number-width: "tabular")
  set par(leading: 0.5em)
  set table(inset: (x: 0.5em, y: 0.42em), stroke: (_, y) => (top: if y > 1 { 0.3pt + rule }))
  set table.hline(stroke: 0.5pt + accent)
  show table.cell.where(y: 0): set text(weight: "semibold")
  show figure: it => it.body
  show table: it => align(left, block(stroke: (y: 0.8pt + accent), it))
  context {
    let short = measure(body, width: area.width).height < longest-unbroken * 648pt
    block(width: 100%, breakable: not short, body)
  }
})

#let exhibit(name, alt) = {
  let path = "/_freeze/exhibits/" + name
  let data = json(path + ".json")
  if data.kind == "table" { return data-table(data) }
  layout(area => image(path + ".svg", alt: alt, width: calc.min(data.width_in * 1in, area.width)))
}

#let running-head(title) = context {
  let page = here().page()
  let chapters = query(heading.where(level: 1)).filter(h => h.location().page() <= page)
  if chapters != () and chapters.last().location().page() < page {
    let chapter = chapters.last()
    running(grid(columns: (1fr, auto), gutter: 2em, title, heading-lead(chapter, 0.6em) + chapter.body))
  }
  let next = query(<table-end>).find(end => end.location().page() >= page)
  let table = if next != none { query(next.value).first() }
  if table != none and start-of(table).page() < page {
    place(bottom, dy: 16pt, running(emph[#table.supplement~#number-of(table), continued]))
  }
}

#let title-page(facts) = page(header: none, footer: none, {
  v(1.6in)
  set par(justify: false)
  show title: set text(size: 28pt, weight: "semibold", fill: accent, hyphenate: false)
  title(facts.title)
  line(length: 100%, stroke: 1.5pt + accent)
  if "subtitle" in facts { par(text(size: 15pt, facts.subtitle)) }
  v(0.5in)
  for author in facts.authors {
    par({
      text(size: 12pt, author.name)
      for place in author.affiliations { linebreak() + text(fill: grey, place) }
    })
  }
  if "date" in facts { par(text(size: 12pt, facts.date)) }
  if "abstract" in facts { v(0.3in) + run-in(facts.abstract-title) + facts.abstract }
  v(1fr)
  text(fill: grey, facts.at("description", default: []))
})

#let house(lang: "en", region: none, font: (), size: 10.5pt, stretch: 1, contents: (), ..front, body) = {
  let facts = front.named()
  set document(
    title: facts.title,
    author: facts.authors.map(author => plain(author.name)),
    description: facts.at("description", default: none),
    date: none,
  )
  set text(font: (..font, "Source Sans Pro", "STIX Two Math", ..book.fonts), size: size)
  set text(lang: lang, region: region)
  set par(leading: 0.62em * stretch, spacing: 1.05em)
  set strong(delta: 200)
  set page(header: running-head(facts.title))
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
    heading-lead(it, 0.7em)
    it.body
  })
  show heading.where(level: 1): it => pagebreak(weak: true) + it
  show <part>: it => pagebreak(weak: true) + v(2in) + block(text(28pt, weight: "semibold", fill: accent, it.body))
  show: numbered-by-chapter.with(book.labels)
  show figure.where(kind: table-kind): set block(breakable: true)
  show figure.where(kind: table-kind).or(figure.where(kind: figure-kind)): float
  show figure.caption: it => block(width: 100%, breakable: false, sticky: it.position == top, {
    set align(left)
    set text(size: 9.5pt)
    [#metadata(none)<caption>]
    if it.numbering != none { context caption-lead(it, text.with(weight: "semibold", fill: accent)) }
    it.body
  })
  show <refs>: set par(hanging-indent: 1.5em)
  show outline.entry.where(level: 1): set block(above: 1.1em, sticky: true)
  show outline.entry.where(level: 1): set text(weight: "semibold")
  show outline.entry: it => link(it.element.location(), text(fill: black, {
    it.indented(none, if it.prefix() != none { it.prefix() + h(0.6em) } + it.inner())
  }))

  set page(numbering: "i")
  title-page(facts)
  contents.join(pagebreak(weak: true))
  set page(numbering: "1")
  counter(page).update(1)
  body
}
