// The question paper: a cover and room to write, or for a problem sheet neither; then the tables.
#import "common.typ": *
#show: pages.with([], 11pt)

#let total = data.questions.map(question => question.marks).sum()
#let facts = (data.chapters, variant()).filter(x => x != none).join[ · ]

#let cover = {
  v(10mm)
  align(center, {
    block(text(size: 16pt, data.course))
    v(2mm)
    block(text(size: 24pt, strong(data.title)))
    v(2mm)
    block(text(size: 13pt, facts))
    block(text(size: 13pt)[Time allowed: #data.time · #marks(total)])
  })
  v(7mm)
  table(columns: (32mm, 1fr), rows: 11mm, align: horizon, stroke: rule, [Name], [], [Student number], [])
  v(5mm)
  strong[Instructions]
  list(
    spacing: 0.9em,
    [Write in the box under each part. Where there are choices, circle one letter.],
    ..data.rules,
  )
  v(1fr)
  text(size: 9pt)[For the marker]
  let numbered = data.questions.enumerate(start: 1).map(((i, q)) => ([#i], [#q.marks], []))
  let columns = numbered + (([Total], [#total], []),)
  for row in columns.chunks(calc.ceil(columns.len() / calc.ceil(columns.len() / 14))) {
    set text(size: 10pt)
    table(
      columns: (18mm,) + (10.5mm,) * row.len(),
      rows: (auto, auto, 9mm),
      align: center + horizon,
      stroke: rule,
      ..for (i, name) in ([Question], [Out of], [Marks]).enumerate() {
        (name, ..row.map(cells => cells.at(i)))
      },
    )
  }
}

#let opening(number, question) = block(width: 100%, {
  question-heading(number, question)
  pad(left: indent, blocks(question.stem))
  v(1.5mm)
})

// Share the parts among pages. A question starts a new page unless all of it fits on this one, and
// one that needs several pages is spread evenly over them.
#let gap = 5mm
#let paginated(width, height) = {
  let (sheets, used) = (((),), 0mm)
  for (number, question) in data.questions.enumerate(start: 1) {
    let pieces = question.tasks.enumerate().map(((index, task)) => {
      let body = if index == 0 { opening(number, question) } + pad(left: indent, asked(index, task))
      let room = task.room * 1mm
      (body: body, room: room, needs: measure(block(width: width, body)).height + room + 1.6 * gap)
    })
    let whole = pieces.map(piece => piece.needs).sum()
    // Smaller boxes are better than data that are overleaf from the working.
    let cut = (whole - height + 0.1mm) / calc.max(pieces.map(piece => piece.room).sum(), 1mm)
    if 0 < cut and cut <= 0.25 {
      pieces = pieces.map(p => p + (room: p.room * (1 - cut), needs: p.needs - p.room * cut))
      whole = pieces.map(piece => piece.needs).sum()
    }
    let share = whole / calc.ceil(whole / height)
    for (index, piece) in pieces.enumerate() {
      let full = if index == 0 { used + whole > height } else {
        used + piece.needs > height or (whole > height and used + piece.needs / 3 > share)
      }
      if used > 0mm and full {
        sheets.push(())
        used = 0mm
        if index > 0 {
          piece.body = block(emph[Question #number, continued]) + piece.body
          piece.needs += 7mm
        }
      }
      sheets.last().push(piece)
      used += piece.needs
    }
  }
  sheets
}

// The boxes on a page grow to fill it.
#let with-room(width, height) = for sheet in paginated(width, height) {
  pagebreak(weak: true)
  let spare = height - sheet.map(piece => piece.needs).sum()
  let room = sheet.map(piece => piece.room).sum()
  let stretch = if room > 0mm { calc.clamp(1 + spare / room, 1, 3) }
  for piece in sheet {
    block(width: 100%, above: gap, below: 0mm, piece.body)
    if piece.room > 0mm {
      let box = rect(width: 100%, height: piece.room * stretch, stroke: 0.4pt + luma(150))
      block(above: 0.6 * gap, below: 0mm, pad(left: indent, box))
    }
  }
}

#if data.sheet {
  align(center, {
    block(text(size: 13pt, data.course))
    block(text(size: 18pt, strong(data.title)))
    block[#facts · About #data.time · #marks(total)]
  })
  block(text(size: 10pt, data.rules.join(" ")))
  line(length: 100%, stroke: rule)
  for (number, question) in data.questions.enumerate(start: 1) {
    block(above: 7mm, sticky: true, breakable: false, opening(number, question))
    for (index, task) in question.tasks.enumerate() {
      let stays = task.choices == () and index + 1 < question.tasks.len()
      block(breakable: false, sticky: stays, pad(left: indent, asked(index, task)))
    }
  }
} else {
  cover
  context with-room(page.width - 2 * margin.x, page.height - margin.top - margin.bottom - 2mm)
  place(bottom + center, strong[End of the questions])
}

#if data.tables != () {
  set page(footer: footer[Statistical tables])
  for (number, sheet) in data.tables.enumerate(start: 1) {
    block(breakable: false, below: 9mm, {
      heading[Table #number. #sheet.title]
      block(text(size: 10pt, sheet.note))
      set text(size: 10pt, number-width: "tabular")
      let heads = sheet.rows.first().filter(head => head.starts-with("df")).len()
      show table.cell: cell => if cell.y == 0 or cell.x < calc.max(heads, 1) { strong(cell) } else { cell }
      table(
        columns: (1fr,) * sheet.rows.first().len(),
        align: right,
        stroke: none,
        inset: (x: 3pt, y: 3.2pt),
        fill: (_, y) => if y > 0 and calc.even(y) { luma(240) },
        table.hline(),
        table.hline(y: 1, stroke: rule),
        ..sheet.rows.flatten(),
        table.hline(),
      )
    })
  }
}
