// Sets the blocks of effage/reporting/documents/blocks.py. They arrive as JSON, and no string is ever evaluated.
#let report = json(bytes(sys.inputs.report))
#let (ink, faint, accent, rule) = ("#1f2933", "#5f6b78", "#0072b2", "#d5dbe1").map(rgb)
#let padding = 4pt
#let longest-unbroken-table = 9cm

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 9pt, fill: ink, lang: "en", hyphenate: false)
#set par(leading: 0.7em, spacing: 1.1em)
#set list(spacing: 0.9em, marker: text(accent)[•])
#set page(paper: "a4", margin: (x: (210mm - 6.9in) / 2, top: 18mm, bottom: 22mm), footer: context {
  set text(7pt, faint)
  let letters = report.title.clusters()
  let short = if letters.len() > 80 { letters.slice(0, 79).join() + "…" } else { report.title }
  grid(columns: (1fr, auto), gutter: 1em, short, counter(page).display("1 / 1", both: true))
})
#show heading.where(level: 1): set text(13pt, accent)
#show heading.where(level: 1): set block(above: 22pt, below: 11pt)
#show heading.where(level: 2): set text(10pt)
#show heading.where(level: 2): set block(above: 16pt, below: 8pt)

#let paragraph(it) = if it.style == "decision" {
  block(width: 100%, inset: 12pt, fill: rgb("#e8f2f9"), stroke: (left: 3pt + accent), text(12pt, strong(it.text)))
} else if it.style == "lead" {
  block(sticky: true, text(10pt, strong(it.text)))
} else {
  par(text(..(faint: (7.5pt, faint), warning: (rgb("#a84a00"),)).at(it.style, default: ()), it.text))
}

// A column's least width, at which only words wrap, and the width at which nothing does.
#let extent(it, column) = {
  let widest(pieces) = calc.max(0pt, ..pieces.map(piece => measure(piece).width)) + 2 * padding + 0.5pt
  let words(line) = line.split(regex("[ \n\u{200b}]"))
  let (heading, cells) = (it.headings.at(column), it.cells.map(row => row.at(column)).dedup())
  let pieces = if column in it.numeric { cells } else { cells.map(words).flatten().dedup() }
  let weight(piece) = if it.marked == none { piece } else { strong(piece) }
  let least = widest(words(heading).map(strong) + pieces.map(weight))
  let most = widest(words(heading).map(strong) + cells.map(weight))
  // Sentences get several words to a line, unless the table has too many columns for that.
  let readable = if text.size > 6.5pt { calc.min(most, 18 * text.size) } else { calc.min(most, 10 * text.size) }
  (least: calc.max(least, readable), most: most)
}

// As in a browser: each column gets its least width, and the rest goes to those that would wrap.
#let widths(extents, room) = {
  let (least, most) = (extents.map(one => one.least).sum(), extents.map(one => one.most).sum())
  if most <= room { return extents.map(one => one.most * (room / most)) }
  if least >= room { return extents.map(one => one.least) }
  extents.map(one => one.least + (one.most - one.least) * ((room - least) / (most - least)))
}

#let tabulated(it, room, size: 7.5pt) = {
  set text(size)
  set par(leading: 0.5em)
  context {
    let extents = range(it.headings.len()).map(column => extent(it, column))
    // Smaller type, rather than a broken number or a column off the page.
    if extents.map(one => one.least).sum() > room and size > 3pt { return tabulated(it, room, size: size * 0.93) }
    let marked = if it.marked == none { -1 } else { it.marked + 1 }
    let cell(column, body) = if column in it.numeric { body.replace(" ", "\u{a0}") } else { body }
    let body = table(
      columns: widths(extents, room),
      inset: (x: padding, y: 4pt),
      align: (x, y) => (if x in it.numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
      fill: (_, y) => if y == 0 { rgb("#eef2f5") } else if y == marked { rgb("#fdeedd") },
      stroke: (_, _) => (bottom: 0.5pt + rule),
      table.header(..it.headings.map(strong)),
      ..for (at, row) in it.cells.enumerate() {
        row.enumerate().map(((column, body)) => table.cell(
          breakable: body.len() > 1500,
          if at == it.marked { strong(cell(column, body)) } else { cell(column, body) },
        ))
      },
    )
    block(above: 10pt, below: 10pt, breakable: measure(body).height > longest-unbroken-table.to-absolute(), body)
  }
}

#block(below: 12pt, text(if report.title.clusters().len() > 60 { 14pt } else { 20pt }, accent, strong(report.title)))

#for (at, it) in report.blocks.enumerate() {
  if it.kind == "Heading" {
    if it.starts_page { pagebreak(weak: true) }
    heading(level: it.level - 1, it.text)
  } else if it.kind == "Paragraph" {
    let introduces-table = it.style == "" and report.blocks.at(at + 1, default: it).kind == "Table"
    if introduces-table { block(sticky: true, paragraph(it)) } else { paragraph(it) }
  } else if it.kind == "Bullets" {
    list(..it.items)
  } else if it.kind == "Picture" {
    block(width: 100%, above: 12pt, below: 10pt, align(center, image(bytes(it.svg), format: "svg", alt: it.caption)))
  } else if it.kind == "Contents" {
    block(above: 18pt, breakable: false, {
      heading(level: 2, outlined: false)[Contents]
      outline(title: none, depth: 1)
      [#metadata(none) <contents>]
    })
    // Contents that a long decision pushed over do not get a page to themselves.
    context if locate(<contents>).page() == 1 { pagebreak(weak: true) }
  } else {
    tabulated(it, 6.9in)
  }
}
