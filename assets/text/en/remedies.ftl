### The ways to get under a size limit.

remedies-would-work = These would work:
remedies-none = Allow a larger size.
# Two steps. The second begins with a small letter.
remedies-both = { $first }, and { $second }
remedies-with-size = { $remedy }: { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = ≈ { $size } each

step-format = Use { $format }
step-series = { $count ->
    [one] { $count } archive
   *[other] { $count } archives, each opens alone
}
# The size is such as “2560 px”.
step-pictures = Smaller pictures, { $size }
step-leave-out-one = Leave out “{ $name }”
step-leave-out = { $count ->
    [one] Leave out the largest file
   *[other] Leave out the { $count } largest files
}
step-split = { $count ->
    [one] Split into { $count } part
   *[other] Split into { $count } parts, none opens alone
}
