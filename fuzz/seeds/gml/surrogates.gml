graph [ node [ id 1 label "&#xD83D;&#xDE00;&#xD800;" ] ]
