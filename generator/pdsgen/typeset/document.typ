// How a format description looks. Its words come as data, in the blocks that blocks.py makes.
// One of those is called a `part` here, because `block` is a function of Typst.

#let data = json("document.json")

#let text-width = 166mm
#let code-font = "DejaVu Sans Mono"
#let code-letter-width = 0.6021 // as a share of that font's size
#let cell-padding = 4pt
#let rule-colour = luma(150)
#let shade = luma(236)
#let link-colour = rgb("#17467d")

// A row or a table within these sizes is kept on one page.
#let most-letters-kept-together = 600
#let most-line-breaks-kept-together = 12
#let most-rows-kept-together = 8

// Text

#let anchors = data.blocks.filter(part => part.kind == "heading").map(part => part.anchor)

#let show-span(span) = {
  if span.style == "code" {
    text(font: code-font, size: 0.8em, span.text)
  } else if span.style == "strong" {
    strong(span.text)
  } else if span.style == "em" {
    emph(span.text)
  } else if span.style == "break" {
    linebreak()
  } else if span.style == "link" and span.target in anchors {
    // Two headings may have one anchor, and then the link leads to the first.
    context link(query(label(span.target)).first().location(), text(link-colour, span.text))
  } else {
    span.text
  }
}

// A word is broken only if it is wider than its line, so that a search can find the others.
// Words of fewer than six letters are not even measured. A wide one may break after every third.
#let break-wide-words(width, body) = {
  show regex("\S{6,}"): word => context {
    if measure(word).width > width {
      word.text.clusters().chunks(3).map(letters => box(letters.join())).join()
    } else {
      word
    }
  }
  body
}

#let show-spans(spans, width: text-width - 15mm) = {
  break-wide-words(width, spans.map(show-span).join())
}

// Tables

// The width of a cell's widest word, and that of its widest line if none is broken.
#let measure-cell(spans, weight: "regular") = {
  let measure-spans(spans) = measure(text(weight: weight, spans.map(show-span).join())).width
  let word-widths = spans.map(span => {
    let longest-word = span.text.split(" ").sorted(key: word => word.len()).last()
    measure-spans((span + (text: longest-word),))
  })
  (word: calc.max(0pt, ..word-widths), line: measure-spans(spans))
}

// Give each column the width that it wants, but no more than the highest cap that lets all fit.
// In a room of 10, columns that want 2, 5 and 9 get 2, 4 and 4.
#let share-out(wanted, room) = {
  let cap = room / wanted.len()
  let room-left = room
  for (index, width) in wanted.sorted().enumerate() {
    cap = room-left / (wanted.len() - index)
    if width > cap { break }
    room-left -= width
  }
  wanted.map(width => calc.min(width, cap))
}

// Each column first gets room for its widest word, within reason. What is left goes to those with
// longer lines.
#let choose-widths(part) = {
  let columns = part.head.enumerate().map(((index, head)) => {
    let cells = part.rows.map(row => measure-cell(row.at(index)))
    cells.push(measure-cell(head, weight: "bold"))
    let widest(key) = calc.max(..cells.map(cell => cell.at(key))) + 1pt
    (word: widest("word"), line: calc.max(widest("line"), widest("word")))
  })
  let room = text-width - columns.len() * 2 * cell-padding
  let least = share-out(columns.map(column => calc.min(column.word, 0.45 * room)), room)

  // Only the column with the longest line may take more than a third, which suits a name.
  let longest-line = calc.max(..columns.map(column => column.line))
  let wanted = columns.zip(least).map(((column, width)) => {
    let most = if column.line == longest-line { room } else { room / 3 }
    calc.max(0pt, calc.min(column.line, most) - width)
  })
  let more = share-out(wanted, room - least.sum())
  let widths = least.zip(more).map(pair => pair.sum())
  widths.map(width => room * (width / widths.sum())) // so that every table is as wide as the text
}

#let count-letters(row) = row.flatten().map(span => span.text.len()).sum(default: 0)

#let show-row(row, widths) = {
  // A row is kept on one page, unless it might not fit one.
  let line-breaks = row.flatten().filter(span => span.style == "break")
  let has-many-lines = line-breaks.len() > most-line-breaks-kept-together
  let is-tall = count-letters(row) > most-letters-kept-together or has-many-lines
  row.zip(widths).map(((spans, width)) => {
    table.cell(breakable: is-tall, show-spans(spans, width: width))
  })
}

#let show-table(part) = {
  let body = context {
    let widths = choose-widths(part)
    table(
      columns: widths.map(width => width + 2 * cell-padding),
      align: part.right_aligned.map(is-right => if is-right { right } else { left }),
      table.header(..show-row(part.head, widths)),
      ..part.rows.map(row => show-row(row, widths)).flatten(),
    )
  }
  body = text(size: 9.5pt, body)
  if part.caption == none {
    body
  } else {
    let has-few-rows = part.rows.len() <= most-rows-kept-together
    let is-small = has-few-rows and count-letters(part.rows) <= most-letters-kept-together
    let numbered = figure(body, kind: table, caption: break-wide-words(text-width, part.caption))
    v(16pt, weak: true)
    block(breakable: not is-small, below: 14pt, numbered)
  }
}

// The other blocks

#let show-code(part) = {
  let padding = 6pt
  let longest-line = calc.max(1, ..part.lines.map(line => line.clusters().len()))
  let size-that-fits = (text-width - 2 * padding - 1pt) / longest-line / code-letter-width
  show raw: set text(font: code-font, size: calc.min(8pt, size-that-fits))
  set par(leading: 0.5em)
  let code = raw(part.lines.join("\n", default: ""), block: true)
  block(fill: luma(247), inset: padding, width: 100%, code)
}

#let show-picture(part) = context {
  let picture = image(part.file)
  let width = calc.min(measure(picture).width * 1.1, text-width)
  let tallest = 215mm
  let height = width * (measure(picture).height / measure(picture).width)
  let sized = image(part.file, width: width * calc.min(1, tallest / height))
  figure(sized, kind: image, caption: show-spans(part.caption))
}

// The page's title has level 1, so a section has level 2 there and level 1 here.
#let show-heading(part) = {
  let level = part.level - 1
  let body = show-spans(part.spans, width: text-width - 25mm)
  [#heading(level: level, body)#if part.anchor != "" { label(part.anchor) }]
}

#let show-block(part) = {
  if part.kind == "heading" {
    show-heading(part)
  } else if part.kind == "paragraph" {
    let introduces-next = part.spans.last().text.ends-with(":")
    block(sticky: introduces-next, par(show-spans(part.spans)))
  } else if part.kind == "list" {
    list(..part.items.map(show-spans))
  } else if part.kind == "table" {
    show-table(part)
  } else if part.kind == "picture" {
    show-picture(part)
  } else if part.kind == "code" {
    show-code(part)
  } else {
    panic("a block of unknown kind", part.kind)
  }
}

// The title page has the title, a subtitle and a list of facts.
#let show-title-page(title, subtitle, facts) = page(header: none, footer: none, {
  set align(center)
  v(55mm)
  line(length: 100%, stroke: 1.2pt)
  v(8mm)
  par(leading: 0.5em, text(size: 26pt, weight: "bold", show-spans(title.spans)))
  par(text(size: 17pt, show-spans(subtitle.spans)))
  v(8mm)
  line(length: 100%, stroke: 1.2pt)
  v(22mm)
  for fact in facts.items { par(text(size: 13pt, show-spans(fact))) }
})

#let running-head = context {
  set text(size: 9pt, fill: luma(60))
  // A long title is made smaller, as a second line would run into the margin.
  let words = [#data.title#h(2em)#h(1fr)#data.edition]
  let natural-width = measure([#data.title#h(2em)#data.edition]).width + 1pt
  text(size: 9pt * calc.min(1, text-width / natural-width), words)
  v(-6pt)
  line(length: 100%, stroke: 0.5pt + rule-colour)
}

// Tables and figures are numbered within their section, as in "Table 3-1".
#let number-in-section(number) = numbering("1-1", counter(heading).get().first(), number)

// The settings of the whole document

#set document(title: data.title, author: data.authors, date: none)
#set page(
  paper: "a4",
  margin: (x: (210mm - text-width) / 2, top: 27mm, bottom: 24mm),
  header: running-head,
  numbering: "i",
)
#set text(font: ("Libertinus Serif", code-font), size: 11pt, lang: "en")
#set text(hyphenate: false, ligatures: false, overhang: false)
#set table(inset: cell-padding, stroke: 0.4pt + rule-colour, fill: (_, row) => if row == 0 { shade })
#set figure(numbering: number-in-section, gap: 6pt)
#set figure.caption(separator: h(0.7em))

#show table.cell.where(y: 0): set text(weight: "bold")
#show figure: set block(above: 14pt, below: 14pt)
#show figure.caption: set text(size: 10pt)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption.where(kind: table): caption => block(sticky: true, above: 0pt, below: 0pt, caption)
#show heading: set block(above: 18pt, below: 9pt)
#show heading.where(level: 1): section => {
  counter(figure.where(kind: table)).update(0)
  counter(figure.where(kind: image)).update(0)
  v(12pt, weak: false)
  section
}
#show outline.entry.where(level: 1): set text(weight: "bold")
#show outline.entry.where(level: 1): set block(above: 8pt)
#show outline: set text(size: 10pt)
#show outline: set par(leading: 0.55em)

// The pages, in their order

#let place-of-contents = data.blocks.position(part => part.kind == "contents")
#let (title, subtitle, facts, ..front-matter) = data.blocks.slice(0, place-of-contents)

#show-title-page(title, subtitle, facts)
#for part in front-matter { show-block(part) }
#pagebreak(weak: true)
#heading(outlined: false, bookmarked: true)[Contents]
#outline(title: none, depth: 2)

#set page(numbering: "1")
#counter(page).update(1)
#set heading(numbering: "1.1")
#for part in data.blocks.slice(place-of-contents + 1) { show-block(part) }
