count-files = { $count ->
    [one] { $count } archivo
   *[other] { $count } archivos
}
saving-percent = { $percent } % menos
saving-size = { $size } menos
saving-larger = { $size } más
saving-none = mismo tamaño
time-seconds = { $seconds } s
time-minutes = { $minutes } min
time-hours = { $hours } h
time-minutes-and-seconds = { $minutes } min { $seconds } s
time-hours-and-minutes = { $hours } h { $minutes } min
typed-not-a-size = «{ $text }» no es un tamaño como 25 MB
