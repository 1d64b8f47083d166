// The note's semantic commands for Typst; tmmnote.sty is the same for XeLaTeX.
#let serif = ("Times New Roman", "Liberation Serif", "STIXGeneral")
#let indent = 12.5mm
#let size = float(sys.inputs.size) * 1pt
#let leading = float(sys.inputs.pitch) * 1pt - size

#set document(title: sys.inputs.title, date: none)
#set text(font: (sys.inputs.font, ..serif), size: size, lang: sys.inputs.lang, hyphenate: true, top-edge: 0.8em, bottom-edge: -0.2em)
#set par(justify: true, leading: leading, spacing: leading, first-line-indent: (amount: indent, all: true))
#set smartquote(enabled: false)

// Digits and words come from the text font, italic letters from STIX, and signs from the math font.
#show math.equation: set text(font: serif.map(name => (name: name, covers: regex("[\p{L}\d,°%·]"))) + ("New Computer Modern Math",))

// The text fonts have no rules for placing indices; behind an empty space, a base gets those of the math font.
#show math.attach: it => {
  let (base, ..scripts) = it.fields()
  if base.func() == [].func() or base == [#sym.integral] { it } else { math.attach(base + h(0pt) + [\u{2060}], ..scripts) }
}

// The frame is a picture behind the page; only the sheet's number and the count are set here.
#let tmm-pages() = context counter(page).final().first()
#let cell(x, y, body) = place(top + left, dx: x - 10mm, dy: 297mm - y - 5mm,
  box(width: 20mm, height: 10mm, align(center + horizon, text(12pt, style: "italic", body))))
#set page(paper: "a4", margin: (left: 25mm, right: 10mm, top: 15mm, bottom: 31mm), background: context {
  let sheet = here().page()
  let first = query(<first-sheet>).map(mark => mark.location().page()).at(0, default: sheet + 1)
  let form = if sheet < first { "plain" } else if sheet == first { "first" } else { "next" }
  place(top + left, image("figures/frame-" + form + ".pdf", width: 210mm))
  if form == "next" { cell(200mm, 9mm)[#sheet] }
  if form == "first" { cell(177.5mm, 22.5mm)[#sheet]; cell(195mm, 22.5mm, tmm-pages()) }
})

// Title page and forms
#let ragged(body, first: 0pt, leading: leading) = {
  set text(hyphenate: false)
  set par(justify: false, leading: leading, first-line-indent: (amount: first, all: true))
  body
  parbreak()
}
#let tmm-centre(body) = block(width: 100%, spacing: leading, align(center, ragged(body)))
#let tmm-big(body) = tmm-centre(text(18pt, weight: "bold", body))
#let tmm-aside(body) = pad(left: 80mm, ragged(body))
#let tmm-flush(body) = { set par(first-line-indent: 0pt); body; parbreak() }
#let tmm-fill() = v(1fr)
#let tmm-blank(width) = box(width: width, height: 0.8em, stroke: (bottom: 0.4pt), outset: (bottom: 1pt))

// Headings
#show heading: it => none
#let title(body, level: 1, entry: none, above: 0pt, centred: false) = block(width: 100%, above: above, below: 20pt, sticky: true, breakable: false, {
  if entry != none { heading(level: level, entry) }
  set text(weight: "bold")
  if centred { align(center, ragged(body)) } else { ragged(body, first: indent) }
})
#let new-page() = { place.flush(); pagebreak(weak: true) }
#let tmm-front(body, entry: none) = { new-page(); title(body, entry: entry, centred: true) }
#let tmm-part(body) = tmm-front(body, entry: body)
#let tmm-appendix(name, status, body) = tmm-front([#name \ #if status != [] [#text(weight: "regular", status) \ ]#body], entry: [#name. #body])
#let tmm-chapter(body) = { new-page(); title(body, entry: body) }
#let tmm-section(body) = title(body, level: 2, entry: body, above: 26pt)
#let tmm-subsection(body) = title(body, level: 3, entry: body, above: 26pt)
#let tmm-step(body) = title(body, entry: body, above: 26pt)
#let tmm-contents(body) = {
  new-page()
  [#metadata(none) <first-sheet>]
  place(bottom, float: true, clearance: 0pt, block(height: 25mm))
  title(body, centred: true)
  context for part in query(heading) {
    block(spacing: 5pt, inset: (left: 7mm * (part.level - 1), right: 10mm), link(part.location(), ragged(leading: 5pt)[
      #part.body#box(width: 1fr, repeat(gap: 0.4mm)[.])#box(width: 0pt, box(width: 10mm)[#box(width: 1fr, repeat(gap: 0.4mm, justify: false)[.])#part.location().page()])
    ]))
  }
}

// Formulas: a run of them may break between formulas, but not after the words that lead to it.
// Typst moves a sticky paragraph whole, so a long one is let go rather than leave a gap behind.
#let tmm-lead(body) = context {
  let is-short = measure(par(body), width: 175mm).height < 70mm
  block(width: 100%, spacing: leading, sticky: is-short, par(body))
}
#let tmm-formula(number, lines) = block(width: 100%, spacing: 11pt, breakable: false, {
  let numbered(line) = grid(columns: (1fr, 0pt), align: horizon, line, align(right, box(width: 20mm)[(#number)]))
  stack(spacing: 9pt, ..lines.slice(0, -1), if number == "" { lines.last() } else { numbered(lines.last()) })
})

// A figure floats to the foot of the page that cites it, or else to the head of a later one. The choice does not
// change where pages break, so the layout settles at once. Those that close a chapter simply follow the text.
#let captioned(picture, caption) = block(width: 100%, spacing: 16pt, breakable: false,
  align(center, stack(spacing: 8pt, picture, ragged(leading: 4pt, caption))))
#let tmm-closing-figure(picture, caption) = { place.flush(); captioned(picture, caption) }
#let figures = counter("tmm-figure")
#let tmm-figure(picture, caption) = {
  block(height: 0pt, above: 0pt, below: leading)[#figures.step()#metadata(none) <cited>]
  context {
    let name = label("figure-" + str(figures.get().first()))
    let cited = query(selector(<cited>).before(here())).last().location().page()
    let later = query(name).any(placed => placed.location().page() > cited)
    place(if later { top } else { bottom }, float: true, clearance: 16pt, [#captioned(picture, caption)#name])
  }
}

// Tables. The caption is part of the repeated header, and reads "continued" on any page but the first.
#let tables = counter("tmm-table")
#let tmm-table(caption, continuation, columns, cells) = {
  tables.step()
  context {
    let start = label("table-" + str(tables.get().first()))
    let heading(body) = ragged(first: if sys.inputs.lang == "uk" { indent } else { 0pt }, leading: 4pt, text(size, body))
    let (head, rows) = (cells.slice(0, columns.len()), cells.slice(columns.len()).chunks(columns.len()))
    // An unseen last column ties the first three rows together, and the last three; in a short table, two.
    let tied = if rows.len() < 6 { 2 } else { 3 }
    let ties = if rows.len() < 4 { (rows.len(),) } else { (tied,) + (1,) * (rows.len() - 2 * tied) + (tied,) }
    let tie(count) = table.cell(rowspan: count, stroke: none, inset: 0pt)[]
    let first = 0
    for count in ties { rows.at(first).push(tie(count)); first += count }
    let ruled(title, rows) = {
      set text(calc.min(size, 12pt), hyphenate: false)
      set par(justify: false, leading: 2pt, first-line-indent: 0pt)
      set table.cell(breakable: false)
      table(
        columns: columns.map(column => column.at(1)) + (0pt,),
        align: columns.map(column => column.at(0) + horizon) + (left,),
        stroke: 0.5pt,
        inset: (x: 1.2mm, y: 1.9mm),
        table.header(
          ..if caption != [] { (table.cell(colspan: columns.len() + 1, stroke: none, align: left + bottom, inset: (x: 0pt, top: 0pt, bottom: 6pt), title),) },
          ..head.map(cell => table.cell(align: center + horizon, cell)), tie(1),
        ),
        ..rows.flatten(),
      )
    }
    // Room for the opening rows is claimed first: pushed on to a page with a figure, they would run off its foot.
    let opening = measure(ruled(heading(caption), rows.slice(0, ties.first())), width: 175mm).height + 1pt
    block(above: 14pt, below: 0pt, breakable: false, height: opening)
    v(-opening)
    rows.at(0).at(0) = [#metadata(none)#start#rows.at(0).at(0)]
    block(above: 0pt, below: 16pt, ruled(context heading(if here().page() == locate(start).page() { caption } else { continuation }), rows))
  }
}
