### How a job ended.

## The phrases of one line, which dots set apart.

report-verified = verified
report-partly-done = Partly done
report-failed = Failed
report-cancelled = Cancelled
report-changed = Changed
report-unchanged = Nothing to change
report-fits = fits in { $limit }
report-each-fits = each fits in { $limit }
report-series-fits = { $count ->
    [one] { $count } archive that fits in { $limit }
   *[other] { $count } archives, each opens alone and fits in { $limit }
}
report-level-raised = level raised to { $level }
# The name of a job that made several numbered archives.
report-series-name = { $first } to { $last }
report-archive-trashed = archive moved to the trash
report-originals-trashed = { $count ->
    [one] { $count } original moved to the trash
   *[other] { $count } originals moved to the trash
}
report-problems = { $count ->
    [one] { $count } problem
   *[other] { $count } problems
}
report-extracted = { $count ->
    [one] { $count } file extracted
   *[other] { $count } files extracted
}
report-intact = { $count ->
    [one] { $count } file intact
   *[other] { $count } files intact
}
report-read = { $count ->
    [one] { $count } file read
   *[other] { $count } files read
}

## Items of the list that follows “left out”.

left-out-system-file = { $count ->
    [one] { $count } system file
   *[other] { $count } system files
}
left-out-companion = { $count ->
    [one] { $count } companion file of macOS
   *[other] { $count } companion files of macOS
}
left-out-excluded = { $count ->
    [one] { $count } excluded item
   *[other] { $count } excluded items
}
left-out-not-selected = { $count ->
    [one] { $count } item not selected
   *[other] { $count } items not selected
}
left-out-already-there = { $count ->
    [one] { $count } file already there
   *[other] { $count } files already there
}
left-out-mail-text = { $count ->
    [one] { $count } file with the mail’s text
   *[other] { $count } files with the mail’s text
}
left-out-older-version = { $count ->
    [one] { $count } older version
   *[other] { $count } older versions
}
left-out-named-twice = { $count ->
    [one] { $count } item named twice
   *[other] { $count } items named twice
}
left-out-own-output = { $count ->
    [one] the archive itself
   *[other] { $count } parts of the archive itself
}
left-out-not-a-file = { $count ->
    [one] { $count } item without content
   *[other] { $count } items without content
}
left-out-detail = { $count ->
    [one] { $count } detail such as owners, attributes and comments
   *[other] { $count } details such as owners, attributes and comments
}
