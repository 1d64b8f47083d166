// The note's semantic commands for Typst; tmmnote.sty is the same for XeLaTeX.
#let serif = ("Times New Roman", "Liberation Serif", "STIXGeneral")
#let spare = ("DejaVu Serif", "DejaVu Sans") // for the characters that those lack
#let indent = 12.5mm
// A build defines caption-indent above this file, from the language.toml of the note's language.
#let (text-width, text-height) = (175mm, 251mm)
#let size = float(sys.inputs.size) * 1pt
#let leading = float(sys.inputs.pitch) * 1pt - size

#set document(title: sys.inputs.title, date: none)
#set text(font: (sys.inputs.font, ..serif, ..spare), size: size, lang: sys.inputs.lang, hyphenate: true, top-edge: 0.8em, bottom-edge: -0.2em)
#set par(justify: true, leading: leading, spacing: leading, first-line-indent: (amount: indent, all: true))
#set smartquote(enabled: false)

// Digits and words come from the text font, italic letters from STIX, and signs from the math font.
#show math.equation: set text(font: serif.map(name => (name: name, covers: regex("[\p{L}\d,°%·]"))) + ("New Computer Modern Math", ..serif, ..spare))

// The text fonts have no rules for placing indices; behind an empty space, a base gets those of the math font.
#show math.attach: it => {
  let (base, ..scripts) = it.fields()
  if base.func() == [].func() or base == [#sym.integral] { it } else { math.attach(base + h(0pt) + [\u{2060}], ..scripts) }
}

// The frame is a picture behind the page; only the sheet's number and the count are set here.
#let tmm-pages() = context counter(page).final().first()
#let cell(x, y, body) = place(top + left, dx: x - 10mm, dy: 297mm - y - 5mm,
  box(width: 20mm, height: 10mm, align(center + horizon, text(12pt, style: "italic", body))))
#set page(paper: "a4", margin: (left: 25mm, right: 185mm - text-width, top: 15mm, bottom: 282mm - text-height), background: context {
  let sheet = here().page()
  let first = query(<first-sheet>).map(mark => mark.location().page()).at(0, default: sheet + 1)
  let form = if sheet < first { "plain" } else if sheet == first { "first" } else { "next" }
  place(top + left, image("figures/frame-" + form + ".pdf", width: 210mm))
  if form == "next" { cell(200mm, 9mm)[#sheet] }
  if form == "first" { cell(177.5mm, 22.5mm)[#sheet]; cell(195mm, 22.5mm, tmm-pages()) }
})

// Each command gives a record of a block; tmm-note measures the blocks, or sets them.
#let record(kind, body, above: leading, below: leading) = (kind: kind, body: body, above: above, below: below, closed: true, tied: false)
#let whole(body) = block(width: 100%, breakable: false, body)

// Text, the title page and forms
#let ragged(body, first: 0pt, leading: leading) = {
  set text(hyphenate: false)
  set par(justify: false, leading: leading, first-line-indent: (amount: first, all: true))
  body
  parbreak()
}
#let tmm-text(body) = record("text", par(body))
#let tmm-flush(body) = record("text", par(first-line-indent: 0pt, body)) + (tied: true)
#let tmm-centre(body) = record("text", block(width: 100%, align(center, ragged(body))))
#let tmm-big(body) = tmm-centre(text(18pt, weight: "bold", body))
#let tmm-aside(body) = record("text", pad(left: 80mm, ragged(body)))
#let tmm-fill() = record("text", v(1fr))
#let tmm-blank(width) = box(width: width, height: 0.8em, stroke: (bottom: 0.4pt), outset: (bottom: 1pt))

// Headings
#show heading: it => none
#let title(kind, body, level: 1, entry: none, centred: false) = record(kind, above: 26pt, below: 20pt, whole({
  if entry != none { heading(level: level, entry) }
  set text(weight: "bold")
  if centred { align(center, ragged(body)) } else { ragged(body, first: indent) }
}))
#let tmm-front(body, entry: none) = title("opening", body, entry: entry, centred: true)
#let tmm-part(body) = tmm-front(body, entry: body)
#let tmm-appendix(name, status, body) = tmm-front([#name \ #if status != [] [#text(weight: "regular", status) \ ]#body], entry: [#name. #body])
#let tmm-chapter(body) = title("opening", body, entry: body)
#let tmm-section(body) = title("heading", body, level: 2, entry: body)
#let tmm-subsection(body) = title("heading", body, level: 3, entry: body)
#let tmm-step(body) = title("heading", body, entry: body)
// The contents run over as many pages as they need, and close the last of them.
#let tmm-contents(body) = record("opening", {
  [#metadata(none) <first-sheet>]
  place(bottom, float: true, clearance: 0pt, block(height: 25mm))
  block(below: 20pt, tmm-front(body).body)
  context for part in query(heading) {
    block(spacing: 5pt, inset: (left: 7mm * (part.level - 1), right: 10mm), link(part.location(), ragged(leading: 5pt)[
      #part.body#box(width: 1fr, repeat(gap: 0.4mm)[.])#box(width: 0pt, box(width: 10mm)[#box(width: 1fr, repeat(gap: 0.4mm, justify: false)[.])#part.location().page()])
    ]))
  }
}) + (height: text-height)

#let tmm-formula(number, lines) = record("formula", above: 11pt, below: 11pt, whole({
  let numbered(line) = grid(columns: (1fr, 0pt), align: horizon, line, align(right, box(width: 20mm)[(#number)]))
  stack(spacing: 9pt, ..lines.slice(0, -1), if number == "" { lines.last() } else { numbered(lines.last()) })
}))

#let tmm-figure(picture, caption) = record("figure", above: 16pt, below: 16pt,
  whole(align(center, stack(spacing: 8pt, picture, ragged(leading: 4pt, caption)))))

#let tmm-table(caption, continuation, columns, cells) = {
  let ruled(cells) = {
    set text(calc.min(size, 12pt), hyphenate: false)
    set par(justify: false, leading: 2pt, first-line-indent: 0pt)
    table(
      columns: columns.map(column => column.at(1)),
      align: columns.map(column => column.at(0) + horizon),
      stroke: 0.5pt,
      inset: (x: 1.2mm, y: 1.9mm),
      ..cells,
    )
  }
  let (head, rows) = (cells.slice(0, columns.len()), cells.slice(columns.len()).chunks(columns.len()))
  // A page break leaves three rows on either side; in a short table, two.
  let tied = if rows.len() < 6 { 2 } else { 3 }
  let cuts = (0, ..range(tied, rows.len() - tied + 1), rows.len())
  let parts = cuts.windows(2).map(((first, end)) => rows.slice(first, end).flatten())
  let stretch(first, end) = {
    if caption != [] {
      let words = if first == 0 { caption } else { continuation }
      block(below: 6pt, ragged(first: caption-indent, leading: 4pt, words))
    }
    block(above: 0pt, ruled(head.map(cell => table.cell(align: center + horizon, cell)) + parts.slice(first, end).flatten()))
  }
  record("table", stretch(0, parts.len()), above: 14pt, below: 16pt) + (stretch: stretch, parts: parts.map(ruled))
}

// The fields of pagination.Block.
#let measured(item) = {
  let height(body) = measure(body, width: text-width).height.pt()
  let (parts, reopening) = if item.kind == "table" {
    let (first, ..rest) = item.parts.map(height)
    ((height((item.stretch)(0, 0)) + first, ..rest), height((item.stretch)(1, 1)))
  } else {
    let total = if "height" in item { item.height.pt() } else { height(item.body) }
    let pitch = (size + leading).pt()
    let lines = calc.floor((total + leading.pt()) / pitch + 0.01)
    // Two lines stay on either side of a break. What tall formulas add may be on either side too.
    let extra = total + leading.pt() - lines * pitch
    if item.kind != "text" or lines < 4 { ((total,), 0) } else {
      ((total - (lines - 2) * pitch, ..(pitch,) * (lines - 4), 2 * pitch), extra - leading.pt())
    }
  }
  (kind: item.kind, parts: parts, above: item.above.pt(), below: item.below.pt(), closed: item.closed, tied: item.tied, reopening: reopening)
}

// A table is set in stretches. A paragraph is set whole, and breaks where the room that was to stay empty begins.
#let set-pages(items, pages) = for (page, next) in pages.zip(pages.slice(1) + (none,)) {
  let runs-on(index) = next != none and next.blocks.first().first() == index and items.at(index).kind == "text"
  for (index, first, end, gap) in page.blocks {
    let item = items.at(index)
    if item.kind == "text" and first > 0 { continue }
    if runs-on(index) and page.room > leading.pt() {
      place(bottom, float: true, clearance: 0pt, block(height: page.room * 1pt - leading))
    }
    v(gap * 1pt, weak: true)
    if item.kind == "table" { (item.stretch)(first, end) } else { item.body }
  }
  if not runs-on(page.blocks.last().first()) { pagebreak(weak: true) }
}

#let tmm-note(items) = if "measure" in sys.inputs {
  context [#metadata((height: text-height.pt() - 0.1, blocks: items.map(measured))) <measured>]
} else if "pages" in sys.inputs {
  set-pages(items, json(bytes(sys.inputs.pages)))
} else {
  for item in items { if item.kind == "opening" { pagebreak(weak: true) }; v(item.above, weak: true); item.body }
}
