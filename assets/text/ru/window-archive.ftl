archive-opening = Открытие…
archive-empty = Этот архив пуст
archive-try-again = Повторить
archive-extract = Извлечь
archive-edit-menu = Правка
archive-add-menu = Добавить…
archive-files-so-far = { $count ->
    [one] Пока { $count } файл · прочитано { $percent }%
    [few] Пока { $count } файла · прочитано { $percent }%
    [many] Пока { $count } файлов · прочитано { $percent }%
   *[other] Пока { $count } файлов · прочитано { $percent }%
}
archive-packed-into = { $size } сжато до { $packed }
archive-names = Имена
archive-names-in = Имена: { $encoding }
archive-names-detected = Имена: { $encoding } (авто)
archive-names-tip = Если имена нечитаемы, выберите другую кодировку.
archive-names-detect = Авто

archive-several-open = { $count ->
    [one] Открыт { $count } архив
    [few] Открыто { $count } архива
    [many] Открыто { $count } архивов
   *[other] Открыто { $count } архивов
}
archive-series = { $count ->
    [one] Набор из { $count } архива
    [few] Набор из { $count } архивов
    [many] Набор из { $count } архивов
   *[other] Набор из { $count } архивов
}
archive-one-of-series = { $count ->
    [one] Этот архив входит в набор из { $count } архива
    [few] Этот архив входит в набор из { $count } архивов
    [many] Этот архив входит в набор из { $count } архивов
   *[other] Этот архив входит в набор из { $count } архивов
}
archive-extract-all = Извлечь все
archive-extract-all-together = Извлечь все в одну папку
archive-changed = Этот архив изменён другой программой
archive-trashed = Этот архив извлечён и теперь находится в корзине
archive-gone = Этот архив перемещён или удалён
archive-damaged = { $headline }. Уцелевшее можно извлечь.
archive-comment = Комментарий: { $line }
archive-comment-read = Читать
archive-comment-title = Комментарий
archive-goes-to-folder = Извлекается в папку { $folder }
archive-goes-to-trash = После извлечения — в корзину
archive-outside-links = Ссылки могут вести наружу
archive-format = Формат: { $format }
archive-encrypted = защищён паролем
archive-solid = файлы сжаты вместе
archive-companions = { $count ->
    [one] Скрыт { $count } служебный файл macOS
    [few] Скрыто { $count } служебных файла macOS
    [many] Скрыто { $count } служебных файлов macOS
   *[other] Скрыто { $count } служебных файлов macOS
}
archive-companions-show = Показать

changes-count = { $count ->
    [one] { $count } изменение
    [few] { $count } изменения
    [many] { $count } изменений
   *[other] { $count } изменений
}
changes-saving = { $count ->
    [one] Сохранение { $count } изменения…
    [few] Сохранение { $count } изменений…
    [many] Сохранение { $count } изменений…
   *[other] Сохранение { $count } изменений…
}
changes-estimate = из { $before } получится ≈ { $after }
changes-refused = в этот файл записать нельзя
changes-discarded = Изменения сброшены. Команда «Отменить» вернёт их.
changes-dropped-title = { $count ->
    [one] Не удалось оставить { $count } изменение
    [few] Не удалось оставить { $count } изменения
    [many] Не удалось оставить { $count } изменений
   *[other] Не удалось оставить { $count } изменений
}
changes-dropped-text = Архив { $archive } изменился. В списке показаны оставшиеся изменения.
changes-unreadable-title = Эти элементы нельзя добавить
changes-not-saved-title = Архив { $archive } не сохранён
changes-not-saved-text = Ваши изменения не потеряны.
changes-leave-title = Сохранить изменения в { $archive }?
changes-leave-text = Иначе они будут потеряны.
changes-save-first-title = Сначала сохранить изменения?
changes-save-first-text = В { $archive } ещё нет ваших изменений, поэтому вы получите не то, что показано в списке.
changes-reload-title = Сначала обновить архив?
changes-reload-text = Другая программа изменила { $archive }, поэтому список устарел.
