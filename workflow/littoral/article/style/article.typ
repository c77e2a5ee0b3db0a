// The page design of article.pdf: a template that pandoc fills in.
#let accent = rgb("#004a75")
#let horizontalrule = line(length: 100%, stroke: 0.4pt)

#set document(title: [$title$])
#set page(
  paper: "a4",
  margin: (x: 25mm, top: 24mm, bottom: 26mm),
  footer: context align(center, text(9pt, counter(page).display())),
)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt, lang: "en", region: "GB")
#set par(justify: true, leading: 0.62em, spacing: 0.95em)
#set list(indent: 0.4em, spacing: 0.75em)
#show raw: set text(size: 0.95em)
#show link: set text(fill: accent)

#show heading: set text(fill: accent, hyphenate: false)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading: set block(above: 1.5em, below: 0.75em)
#show quote.where(block: true): set block(above: 1.2em, below: 1.2em)
#show quote.where(block: true): it => block(
  inset: (left: 10pt, y: 3pt),
  stroke: (left: 1.5pt + accent),
  text(9.5pt, it.body),
)

// A formula that is wider than the page is made smaller.
#show math.equation.where(block: true): it => layout(room => {
  let share = calc.min(1, room.width / calc.max(measure(it).width, 1pt))
  align(center, scale(share * 100%, reflow: true, it))
})

// The captions carry their own numbers.
#set figure(numbering: none, gap: 0.8em)
#show figure.caption: it => block(width: 100%, sticky: true, align(left, text(9.5pt, it.body)))
#show figure.where(kind: image): set figure(placement: auto)
#show figure.where(kind: table): set figure.caption(position: top)
// Only a long table runs over the end of a page.
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): it => context {
  let is_long = measure(it, width: 160mm).height > 10cm
  // A figure that is waiting for a page would land between the table's rows.
  if is_long { place.flush() }
  block(width: 100%, breakable: is_long, above: 1.4em, below: 1.4em, it)
}
#show figure: set block(above: 1.4em, below: 1.4em)

#set table(inset: (x: 4pt, y: 3.5pt), stroke: none)
#set table.cell(breakable: false)
#set table.hline(stroke: 0.4pt)
#show table: set text(9pt, number-width: "tabular", hyphenate: false)
#show table: set par(justify: false, leading: 0.45em)
#show table.cell.where(y: 0): strong
#show table: it => block(stroke: (y: 0.7pt), it)

#show <appendix>: it => block(above: 2.4em, width: 100%, text(10pt, it))
#show <refs>: set text(10pt)
#show <refs>: set par(justify: false)

// The head floats too, or a figure on the first page could float above it.
#place(top, float: true, clearance: 1.5em)[
#block(below: 1.2em)[
#set text(18pt, fill: accent, hyphenate: false, weight: "bold")
#set par(justify: false, leading: 0.5em)
$title$
]
$if(author)$
#block(below: 1.4em)[$for(author)$$author$$sep$, $endfor$]
$endif$
$if(abstract)$
#block(fill: luma(245), inset: 10pt, width: 100%)[
#set text(10pt)
#strong[Abstract.] $abstract$
$if(keywords)$

#strong[Keywords:] $for(keywords)$$keywords$$sep$, $endfor$
$endif$
]
$endif$
]

$body$
