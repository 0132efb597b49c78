<# The worked solutions of one variant. docs/documents.md lists the fields. #>
#part[<< footer >>][
#place(hide(heading[<< footer >>]))
#set heading(bookmarked: false)
#masthead[<< course >>][<< title >>][<< words.variant >> << variant >>][<< words.solutions >>
<% if name %> #h(1.5em) << words.student >>: #strong[<< name >>]<% endif %>
<% if group %> #h(1.5em) << words.group >>: << group >><% endif %>]

<% for task in tasks %>
#heading[<< task.heading >>]

<< task.blocks >>

<% endfor %>
]
