count-files = { $count ->
    [one] { $count } файл
    [few] { $count } файла
    [many] { $count } файлов
   *[other] { $count } файлов
}
saving-percent = меньше на { $percent }%
saving-size = меньше на { $size }
saving-larger = больше на { $size }
saving-none = тот же размер
time-seconds = { $seconds } с
time-minutes = { $minutes } мин
time-hours = { $hours } ч
time-minutes-and-seconds = { $minutes } мин { $seconds } с
time-hours-and-minutes = { $hours } ч { $minutes } мин
typed-not-a-size = «{ $text }» — не размер. Пример: 25 МБ
