### Counts, savings and times.

count-files = { $count ->
    [one] { $count } file
   *[other] { $count } files
}
