<# One student's sheet. docs/documents.md lists the fields. #>
#part[<< footer >>][
#masthead[<< course >>][<< title >>][<< words.variant >> << variant >>][<< words.student >>: <% if name %>
#strong[<< name >>]<% else %>#box(width: 90mm, stroke: (bottom: 0.4pt))<% endif %>
<% if group %> #h(1.5em) << words.group >>: << group >><% endif %>
<% if id %> #h(1.5em) ID: << id >><% endif %>]

<% for task in tasks %>
#heading[<< task.heading >> #h(1fr) #text(size: 10pt, weight: "regular")[<< task.marks >>]]

<< task.blocks >>

<% endfor %>
<% if reference %>
#heading[<< words.reference >>]
#[
#set text(size: 9pt)
<< reference >>
]
<% endif %>

<% set across = box_rows[0] | length %>
<% set tolerances = not common_tolerance %>
#block(breakable: <% if box_rows | length > 20 %>true<% else %>false<% endif %>)[
#heading[<< words.answers >>]
#set text(size: 9pt)
#table(
  columns: (auto, 1fr, <% if across == 1 %>34mm<% else %>19mm<% endif %>, auto<% if tolerances %>, auto<% endif %>) * <% if across == 1 %>1<% else %>2<% endif %>,
  align: (left + horizon, left + horizon, center + horizon, center + horizon<% if tolerances %>, center + horizon<% endif %>),
  inset: (x: 0.5em, y: 0.55em),
  table.header(..(
    [<< words.label >>], [<< words.quantity >>], [<< words.answer >>], [<< words.unit >>],
    <% if tolerances %>[<< words.tolerance >>],<% endif %>
  ).map(table.cell.with(fill: luma(240))) * <% if across == 1 %>1<% else %>2<% endif %>),
<% for row in box_rows %>
<% for box in row %>
  typed[<< box.label >>], [<< box.name >>], [], [<< box.unit >>],<% if tolerances %> [<< box.tolerance >>],<% endif %>

<% endfor %>
<% endfor %>
)
#grid(
  columns: (1fr, 72mm),
  column-gutter: 5mm,
  par[<< common_tolerance >> << hand_in >>],
  block(width: 100%, stroke: 0.4pt, inset: 0.5em, typed(par[
<% for line in sample %>
    << line >><% if not loop.last %> \<% endif %>

<% endfor %>
  ])),
)
]
]
