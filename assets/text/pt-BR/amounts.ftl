count-files = { $count ->
    [one] { $count } arquivo
   *[other] { $count } arquivos
}
saving-percent = { $percent }% menor
saving-size = { $size } a menos
saving-larger = { $size } a mais
saving-none = mesmo tamanho
time-seconds = { $seconds } s
time-minutes = { $minutes } min
time-hours = { $hours } h
time-minutes-and-seconds = { $minutes } min { $seconds } s
time-hours-and-minutes = { $hours } h { $minutes } min
typed-not-a-size = “{ $text }” não é um tamanho como 25 MB
