count-files = { $count ->
    [one] { $count } Datei
   *[other] { $count } Dateien
}
saving-percent = { $percent } % kleiner
saving-size = { $size } kleiner
saving-larger = { $size } größer
saving-none = gleich groß
time-seconds = { $seconds } s
time-minutes = { $minutes } min
time-hours = { $hours } h
time-minutes-and-seconds = { $minutes } min { $seconds } s
time-hours-and-minutes = { $hours } h { $minutes } min
typed-not-a-size = „{ $text }“ ist keine Größe wie etwa 25 MB
