// The marking scheme: each question, and under each part its answer, working, marks and slips.
#import "common.typ": *
#show: pages.with([Marking scheme: not for candidates], 10pt)

#align(center, {
  block(text(size: 13pt, data.course))
  block(text(size: 17pt, strong(data.title)))
  block(text(size: 13pt, ([Marking scheme], variant()).filter(x => x != none).join[ · ]))
})
#v(2mm)
#list(..data.notes.map(rich))
#v(2mm)
#align(center, table(
  columns: (auto, 3fr, auto, 2fr, auto),
  align: (right, left, left, left, right),
  stroke: none,
  inset: (x: 6pt, y: 3pt),
  table.hline(),
  [], [Question], [Kind], [Name], [Marks],
  table.hline(stroke: rule),
  ..for (i, q) in data.questions.enumerate(start: 1) {
    ([#i], q.title, q.kind + if q.deeper { ", deeper" }, q.name, [#q.marks])
  },
  table.hline(stroke: rule),
  [], [Total], [], [], [#data.questions.map(q => q.marks).sum()],
  table.hline(),
))

#let shaded(body) = block(width: 100%, fill: luma(242), inset: 2.5mm, breakable: false, sticky: true, body)

#let marked(task) = pad(left: indent, {
  if task.answer != "" { block(sticky: true)[*Answer:* #task.answer] }
  if task.notes != () { block(sticky: true, task.notes.join(" ")) }
  blocks(task.working)
  table(
    columns: (1fr, 9mm),
    align: (left, right),
    stroke: (x: none, y: 0.3pt + luma(170)),
    inset: (x: 0pt, y: 4.5pt),
    ..for (earned, reason) in task.credits { (blocks(reason), strong[#earned]) },
  )
  if task.slips != () {
    set text(size: 9pt)
    block(sticky: true, strong[Common slips])
    grid(
      columns: 2,
      column-gutter: 3mm,
      row-gutter: 0.65em,
      ..for (answer, why) in task.slips { (if answer == "" [•] else { answer }, blocks(why)) },
    )
  }
})

#for (number, question) in data.questions.enumerate(start: 1) {
  v(7mm, weak: true)
  block(sticky: true, line(length: 100%, stroke: 0.8pt))
  question-heading(number, question)
  if question.stem != () { shaded(blocks(question.stem)) }
  pad(left: indent, blocks(question.working))
  for (index, task) in question.tasks.enumerate() {
    v(4mm, weak: true)
    shaded(asked(index, task))
    marked(task)
  }
}
