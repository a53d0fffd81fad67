### Counts, savings and times.

count-files = { $count ->
    [one] { $count } file
   *[other] { $count } files
}
saving-percent = { $percent }% smaller
saving-size = { $size } smaller
saving-larger = { $size } larger
saving-none = same size
time-seconds = { $seconds } s
time-minutes = { $minutes } min
time-hours = { $hours } h
time-minutes-and-seconds = { $minutes } min { $seconds } s
time-hours-and-minutes = { $hours } h { $minutes } min
typed-not-a-size = “{ $text }” is not a size such as 25 MB
