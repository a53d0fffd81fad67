tree-files = Файлы
tree-list = Список
tree-map = Карта
tree-column-name = Имя
tree-column-size = Размер
tree-column-packed = В архиве
tree-column-saved = Экономия
tree-column-modified = Изменён
tree-sort-by-name = Сортировать по имени
tree-sort-by-size = Сортировать по размеру
tree-sort-by-packed = Сортировать по размеру в архиве
tree-sort-by-saved = Сортировать по экономии
tree-sort-by-modified = Сортировать по дате изменения
tree-percent = { $percent }%
tree-packed = в архиве { $size }
tree-unnamed = без имени

tree-added = добавлено
tree-edited = изменено
tree-renamed = новое имя
tree-moved = перемещено
tree-removed = удалено

tree-search-field = Поиск
tree-searching = Поиск…
tree-found = { $count ->
    [one] Найден { $count } элемент
    [few] Найдено { $count } элемента
    [many] Найдено { $count } элементов
   *[other] Найдено { $count } элементов
}
tree-nothing-found = Ничего не найдено
tree-clear-search = Очистить поиск
tree-show-everything = Показать всё

tree-move-one-to-top = Переместить { $name } в корень
tree-move-one-into = Переместить { $name } в папку { $folder }
tree-move-several-to-top = { $count ->
    [one] Переместить { $count } элемент в корень
    [few] Переместить { $count } элемента в корень
    [many] Переместить { $count } элементов в корень
   *[other] Переместить { $count } элементов в корень
}
tree-move-several-into = { $count ->
    [one] Переместить { $count } элемент в папку { $folder }
    [few] Переместить { $count } элемента в папку { $folder }
    [many] Переместить { $count } элементов в папку { $folder }
   *[other] Переместить { $count } элементов в папку { $folder }
}

map-area-packed = Площадь: размер в архиве
map-area-original = Площадь: исходный размер
map-top = Всё
map-empty = Здесь ничто не занимает места
map-smaller-items = Мелкие элементы
map-tile = { $name } на карте
map-legend = Экономия:
map-legend-under = до { $percent }%
map-legend-between = { $from }–{ $to }%
map-legend-from = от { $percent }%

preview-select = Выберите файл для предпросмотра
preview-outdated = Обновите архив для предпросмотра
preview-removed = Будет удалено при сохранении
preview-folder = { $count ->
    [one] Папка · { $count } файл
    [few] Папка · { $count } файла
    [many] Папка · { $count } файлов
   *[other] Папка · { $count } файлов
}
preview-reading = Чтение…
preview-empty = Файл пуст
preview-bad-picture = Изображение слишком велико для предпросмотра или повреждено
preview-unknown-kind = Для файлов этого типа нет предпросмотра
preview-cut-short = Показано только начало.
preview-link = Ссылка на { $target }
preview-text = Текст
preview-picture = Изображение, { $width } × { $height }
preview-picture-name = Предпросмотр изображения
preview-bytes = { $count ->
    [one] { $count } байт
    [few] { $count } байта
    [many] { $count } байт
   *[other] { $count } байт
}
preview-encrypted = Зашифрован
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Исполняемый
preview-open-in-tab = Открыть в новой вкладке
preview-hide = Скрыть предпросмотр
