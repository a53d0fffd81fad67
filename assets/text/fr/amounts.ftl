count-files = { $count ->
    [one] { $count } fichier
   *[other] { $count } fichiers
}
saving-percent = { $percent } % de moins
saving-size = { $size } de moins
saving-larger = { $size } de plus
saving-none = même taille
time-seconds = { $seconds } s
time-minutes = { $minutes } min
time-hours = { $hours } h
time-minutes-and-seconds = { $minutes } min { $seconds } s
time-hours-and-minutes = { $hours } h { $minutes } min
typed-not-a-size = « { $text } » n’est pas une taille telle que 25 Mo
