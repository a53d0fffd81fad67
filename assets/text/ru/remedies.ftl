remedies-would-work = Что поможет:
remedies-none = Увеличьте предел.
remedies-both = { $first } и { $second }
remedies-with-size = { $remedy }: { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = по ≈ { $size }
step-format = Выбрать { $format }
step-series = { $count ->
    [1] { $count } архив
    [one] { $count } архив, каждый открывается отдельно
    [few] { $count } архива, каждый открывается отдельно
    [many] { $count } архивов, каждый открывается отдельно
   *[other] { $count } архивов, каждый открывается отдельно
}
step-pictures = Уменьшить изображения до { $size }
step-leave-out-one = Исключить «{ $name }»
step-leave-out = { $count ->
    [1] Исключить самый большой файл
    [one] Исключить { $count } самый большой файл
    [few] Исключить { $count } самых больших файла
    [many] Исключить { $count } самых больших файлов
   *[other] Исключить { $count } самых больших файлов
}
step-split = { $count ->
    [1] Разделить на { $count } часть
    [one] Разделить на { $count } часть, открываются только вместе
    [few] Разделить на { $count } части, открываются только вместе
    [many] Разделить на { $count } частей, открываются только вместе
   *[other] Разделить на { $count } частей, открываются только вместе
}
