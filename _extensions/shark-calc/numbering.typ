// Numbers as Quarto's HTML gives them: by chapter, with letters in the appendices, and with no
// prefix in a chapter that has no number.

#let (figure-kind, table-kind) = ("quarto-float-fig", "quarto-float-tbl")
#let appendix-word = "$if(apx-prefix)$$apx-prefix$$else$Appendix$endif$ "
#let in-appendices = state("in-appendices", false)
#let in-panel = state("in-panel", false)
#let panel-part = counter("panel-part")

#let section-number(place) = {
  numbering(if in-appendices.at(place) { "A.1" } else { "1.1" }, ..counter(heading).at(place))
}

#let in-chapter(count, place) = {
  let chapters = query(heading.where(level: 1).before(place))
  let is-numbered = chapters != () and chapters.last().numbering != none
  if is-numbered { section-number(chapters.last().location()) + "." }
  str(count)
}

#let part-letter(place) = numbering("(a)", panel-part.at(place).first() + 1)

#let number-of(element) = {
  let place = element.location()
  if element.func() == heading { return section-number(place) }
  if element.func() == math.equation { return in-chapter(counter(math.equation).at(place).first(), place) }
  let count = counter(figure.where(kind: element.kind)).at(place).first()
  if in-panel.at(place) { in-chapter(count - 1, place) + " " + part-letter(place) } else { in-chapter(count, place) }
}

// A table may begin on the page after the place where it was written. Its caption shows where.
#let start-of(element) = {
  let is-table = element.func() == figure and element.kind == table-kind and element.caption != none
  let captions = if is-table and element.caption.position == top { query(selector(<caption>).after(element.location())) }
  if captions in (none, ()) { element.location() } else { captions.first().location() }
}

#let heading-lead(it, gap) = if it.numbering != none {
  if it.level == 1 and in-appendices.at(it.location()) { appendix-word }
  number-of(it) + h(gap)
}

#let caption-lead(it, styled) = {
  if in-panel.get() { part-letter(here()) } else {
    styled[#it.supplement~#in-chapter(it.counter.get().first(), here()).]
  }
  [ ]
}

#let appendices(body) = {
  set heading(numbering: (..n) => if n.pos().len() == 1 { appendix-word } + numbering("A.1", ..n))
  in-appendices.update(true)
  counter(heading).update(0)
  body
}

// What Quarto's own markup calls.
#let equation-numbering(count) = "(" + in-chapter(count, here()) + ")"
#let callout-numbering(count) = in-chapter(count, here())
#let subfloat-numbering(count, part) = numbering("(a)", part)
#let theorem-inherited-levels = 1
#let theorem-numbering(place) = if in-appendices.at(place) { "A.1" } else { "1.1" }
#let theorem-render(prefix: none, title: "", full-title: auto, body) = block(width: 100%, {
  set align(left)
  if full-title not in ("", auto, none) { strong[#full-title.] + h(0.5em) }
  body
})

// A figure or a table with parts. They are figures too, so each gives back the number it took.
#let with-parts(kind: none, caption: none, label: none, supplement: none, position: bottom, ..rest) = {
  let body = {
    show figure.where(kind: kind): set figure(outlined: false)
    show figure.where(kind: kind): it => {
      it
      counter(figure.where(kind: kind)).update(n => n - 1)
      panel-part.step()
    }
    in-panel.update(true)
    panel-part.update(0)
    rest.pos().last()
    in-panel.update(false)
  }
  [#figure(body, kind: kind, supplement: supplement, caption: figure.caption(position: position, caption))#label]
}

#let numbered-by-chapter(labels, body) = {
  set heading(numbering: "1.1")
  set figure(numbering: count => in-chapter(count, here()))
  show figure.where(kind: image).or(figure.where(kind: table)): set figure(numbering: none)
  show heading.where(level: 1): it => {
    for kind in (figure-kind, table-kind) { counter(figure.where(kind: kind)).update(0) }
    counter(math.equation).update(0)
    it
  }
  // Typst alone would give the chapter in which the reference stands.
  show ref: it => {
    let target = it.element
    if target == none { return it }
    if target.func() == figure and not str(repr(target.kind)).contains("quarto-") { return it }
    if target.func() == heading and target.numbering == none {
      return link(target.location(), labels.at(str(it.target), default: (text: target.body)).text)
    }
    let word = if it.supplement == auto { target.supplement } else { it.supplement }
    link(start-of(target), if word not in ([], none) { [#word~] } + number-of(target))
  }
  body
}
