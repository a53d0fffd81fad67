job-compressing = Сжатие
job-extracting = Извлечение
job-testing = Проверка
job-converting = Преобразование
job-saving = Сохранение

job-waiting = Ожидание
job-preparing = Подготовка…
job-finishing = Проверка и сохранение…
job-cancelling = Отмена…
job-amount-of-total = { $done } из { $total }
job-paused-at = Приостановлено на { $done }
job-paused-at-of-total = Приостановлено на { $done } из { $total }
job-speed = { $size }/с
job-time-left = осталось { $time }
job-no-saving-so-far = пока не меньше
job-saving-so-far = пока меньше на { $percent }%
job-pause = Пауза
job-resume = Продолжить

job-extracted-one = извлечён как «{ $name }» в папку { $folder }
job-extracted-several = { $count ->
    [one] извлечён в папку { $folder }: { $count } элемент
    [few] извлечён в папку { $folder }: { $count } элемента
    [many] извлечён в папку { $folder }: { $count } элементов
   *[other] извлечён в папку { $folder }: { $count } элементов
}
job-extracted-scattered = { $count ->
    [one] извлечён в несколько папок: { $count } элемент
    [few] извлечён в несколько папок: { $count } элемента
    [many] извлечён в несколько папок: { $count } элементов
   *[other] извлечён в несколько папок: { $count } элементов
}
job-saved-one = сохранён в папке { $folder }
job-saved-several = { $count ->
    [one] сохранено в папке { $folder }: { $count } файл
    [few] сохранено в папке { $folder }: { $count } файла
    [many] сохранено в папке { $folder }: { $count } файлов
   *[other] сохранено в папке { $folder }: { $count } файлов
}
job-saved-scattered = { $count ->
    [one] сохранено в нескольких папках: { $count } файл
    [few] сохранено в нескольких папках: { $count } файла
    [many] сохранено в нескольких папках: { $count } файлов
   *[other] сохранено в нескольких папках: { $count } файлов
}
job-ready-to-drag-one = «{ $name }» можно перетащить отсюда
job-ready-to-drag-several = { $count ->
    [one] { $count } элемент можно перетащить отсюда
    [few] { $count } элемента можно перетащить отсюда
    [many] { $count } элементов можно перетащить отсюда
   *[other] { $count } элементов можно перетащить отсюда
}
job-nothing-handed-over = ничего не передано
job-left-out = пропущено: { $list }

job-review = Открыть
job-notes = { $count ->
    [one] { $count } примечание
    [few] { $count } примечания
    [many] { $count } примечаний
   *[other] { $count } примечаний
}
job-dismiss = Скрыть
job-drag = Перетащить из { $name }
job-drag-tip = Перетащите в папку, письмо или чат

quick-title = Извлечение
quick-stays = Чего-то может не хватать
quick-failed = Не удалось извлечь
quick-look-inside = Просмотреть
