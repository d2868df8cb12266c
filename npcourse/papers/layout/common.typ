// What papers and schemes share: the page, and the blocks of text.
#let data = json(bytes(sys.inputs.document))
#let fonts = ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono")
#let rule = 0.5pt + luma(120)
#let indent = 9mm
#let margin = (x: 21mm, top: 20mm, bottom: 23mm)

#let rich(spans) = if type(spans) == str { spans } else {
  for span in spans {
    if type(span) == str { span } else if "code" in span { raw(span.code) } else {
      let formula = eval(span.maths, mode: "math")
      let shown = math.equation(block: span.display, formula.body)
      // A short formula is not broken at the end of a line.
      if span.display { shown } else {
        context if measure(shown).width < 70mm { box(shown) } else { shown }
      }
    }
  }
}

#let marks(n) = if n == 1 [1 mark] else [#n marks]

#let data-table(rows, footer: false, highlight: ()) = {
  set text(size: 0.95em, number-width: "tabular")
  // Words read best from the left, and numbers from the right.
  let words(column) = rows.slice(1).any(row => {
    let cell = row.at(column)
    (cell,).flatten().any(span => type(span) == str and span.contains(regex("[A-Za-z]{3}")))
  })
  let sides = range(rows.first().len()).map(column => if words(column) { left } else { right })
  table(
    columns: sides.len(),
    align: sides,
    stroke: none,
    inset: (x: if sides.len() > 12 { 3.5pt } else { 6pt }, y: 2.8pt),
    fill: (_, y) => if y - 1 in highlight { luma(228) },
    table.hline(stroke: 0.7pt),
    table.header(..rows.first().map(rich)),
    table.hline(stroke: rule),
    ..if footer { (table.hline(y: rows.len() - 1, stroke: rule),) },
    ..rows.slice(1).map(row => row.map(rich)).fold((), (cells, row) => cells + row),
    table.hline(stroke: 0.7pt),
  )
}

#let plot(figure) = {
  let (width, height) = (78mm, 52mm)
  let line-ends = figure.at("line", default: ())
  let axis(i) = {
    let values = (figure.points + line-ends).map(point => point.at(i))
    let (low, high) = (calc.min(..values), calc.max(..values))
    let (low, high) = (low - (high - low) / 20, high + (high - low) / 20)
    let unit = calc.pow(10.0, calc.floor(calc.log((high - low) / 7)))
    let step = (1, 2, 5, 10).map(k => k * unit).find(step => (high - low) / step <= 7)
    let ticks = range(calc.ceil(low / step), calc.floor(high / step) + 1)
    (share: value => (value - low) / (high - low), ticks: ticks.map(k => k * step))
  }
  let (across, up) = (axis(0), axis(1))
  let x(value) = width * (across.share)(value)
  let y(value) = height * (1 - (up.share)(value))
  let label(dx, dy, body) = place(dx: dx - 40mm, dy: dy - 3mm, box(
    width: 80mm, height: 6mm, align(center + horizon, text(size: 9pt, body)),
  ))
  pad(left: 14mm, bottom: 11mm, box(width: width, height: height, stroke: 0.6pt, {
    for tick in across.ticks {
      place(line(start: (x(tick), height), length: 1mm, angle: 90deg, stroke: 0.6pt))
      label(x(tick), height + 3.2mm, str(calc.round(tick, digits: 6)))
    }
    for tick in up.ticks {
      place(line(start: (-1mm, y(tick)), length: 1mm, stroke: 0.6pt))
      label(-4.5mm, y(tick), str(calc.round(tick, digits: 6)))
    }
    if line-ends != () {
      let (start, end) = line-ends.map(((a, b)) => (x(a), y(b)))
      place(line(start: start, end: end, stroke: (thickness: 0.6pt, dash: "dashed")))
    }
    for (a, b) in figure.points {
      place(dx: x(a) - 1.2pt, dy: y(b) - 1.2pt, circle(radius: 1.2pt, fill: black))
    }
    label(width / 2, height + 8mm, figure.x_label)
    label(-11mm, height / 2, rotate(-90deg, figure.y_label))
  }))
}

#let blocks(items) = for item in items {
  if "text" in item {
    block(width: 100%, rich(item.text))
  } else if "step" in item {
    block(sticky: true, emph(item.step))
  } else if "lines" in item {
    // A sequence of single letters is spread out, so that its runs can be marked.
    show regex("^([A-Z] ){6,}[A-Z]$"): set text(spacing: 300%)
    pad(left: 6mm, item.lines.map(rich).join(linebreak()))
  } else if "cases" in item {
    pad(left: 6mm, item.cases.map(box).join([;#h(0.8em, weak: true) ]))
  } else if "points" in item {
    list(..item.points.map(rich))
  } else if "code" in item {
    pad(left: 6mm, raw(item.code, block: true))
  } else if "figure" in item {
    pad(left: 6mm, plot(item.figure))
  } else {
    let style = (footer: item.at("footer", default: false), highlight: item.at("highlight", default: ()))
    block(breakable: item.table.len() > 20, inset: (left: 6mm), data-table(item.table, ..style))
  }
}

#let question-heading(number, question) = block(sticky: true, below: 0.9em, grid(
  columns: (indent, 1fr, auto),
  column-gutter: (0mm, 4mm),
  strong[#number.], heading(question.title), strong[(#marks(question.marks))],
))

#let asked(index, task) = grid(
  columns: (indent, 1fr, 9mm),
  numbering("(a)", index + 1),
  {
    blocks(task.ask)
    if task.choices != () {
      enum(numbering: n => strong(numbering("(A)", n)), body-indent: 3mm, ..task.choices.map(choice => rich(choice.text)))
    }
  },
  align(right, strong[\[#task.marks\]]),
)

#let variant() = if data.variant != "" [Variant #data.variant]

#let footer(label) = context text(size: 9pt, grid(
  columns: (1fr, auto, 1fr),
  align: (left, center, right),
  label, [Page #here().page() of #counter(page).final().first()], variant(),
))

#let pages(label, size, body) = {
  set document(title: data.title, date: none)
  set text(font: fonts, size: size, lang: "en", region: "GB")
  set par(leading: 0.6em, spacing: 0.9em)
  set block(spacing: 0.9em)
  // The text font's own raised signs are too small to tell apart on a photocopy.
  show regex("[⁺⁻]"): sign => super(
    typographic: false, size: 0.75em, text(font: fonts.at(1), if sign.text == "⁺" { "+" } else { "−" }),
  )
  show heading: set text(size: size)
  set page(
    paper: if data.page == "letter" { "us-letter" } else { "a4" },
    margin: margin,
    footer: footer(label),
  )
  body
}
