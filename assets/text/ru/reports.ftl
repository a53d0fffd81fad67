report-verified = проверено
report-partly-done = Выполнено частично
report-failed = Не удалось
report-cancelled = Отменено
report-changed = Изменено
report-unchanged = Нечего менять
report-fits = помещается в { $limit }
report-each-fits = каждый помещается в { $limit }
report-series-fits = { $count ->
    [1] { $count } архив, помещается в { $limit }
    [one] { $count } архив, каждый открывается отдельно и помещается в { $limit }
    [few] { $count } архива, каждый открывается отдельно и помещается в { $limit }
    [many] { $count } архивов, каждый открывается отдельно и помещается в { $limit }
   *[other] { $count } архивов, каждый открывается отдельно и помещается в { $limit }
}
report-level-raised = уровень повышен: { $level }
report-series-name = { $first } — { $last }
report-archive-trashed = архив перемещён в корзину
report-originals-trashed = { $count ->
    [one] { $count } оригинал перемещён в корзину
    [few] { $count } оригинала перемещены в корзину
    [many] { $count } оригиналов перемещены в корзину
   *[other] { $count } оригиналов перемещены в корзину
}
report-problems = { $count ->
    [one] { $count } проблема
    [few] { $count } проблемы
    [many] { $count } проблем
   *[other] { $count } проблем
}
report-extracted = { $count ->
    [one] извлечён { $count } файл
    [few] извлечено { $count } файла
    [many] извлечено { $count } файлов
   *[other] извлечено { $count } файлов
}
report-intact = { $count ->
    [one] { $count } файл без повреждений
    [few] { $count } файла без повреждений
    [many] { $count } файлов без повреждений
   *[other] { $count } файлов без повреждений
}
report-read = { $count ->
    [one] прочитан { $count } файл
    [few] прочитано { $count } файла
    [many] прочитано { $count } файлов
   *[other] прочитано { $count } файлов
}

left-out-system-file = { $count ->
    [one] { $count } системный файл
    [few] { $count } системных файла
    [many] { $count } системных файлов
   *[other] { $count } системных файлов
}
left-out-companion = { $count ->
    [one] { $count } служебный файл macOS
    [few] { $count } служебных файла macOS
    [many] { $count } служебных файлов macOS
   *[other] { $count } служебных файлов macOS
}
left-out-excluded = { $count ->
    [one] { $count } исключённый элемент
    [few] { $count } исключённых элемента
    [many] { $count } исключённых элементов
   *[other] { $count } исключённых элементов
}
left-out-not-selected = { $count ->
    [one] { $count } невыбранный элемент
    [few] { $count } невыбранных элемента
    [many] { $count } невыбранных элементов
   *[other] { $count } невыбранных элементов
}
left-out-already-there = { $count ->
    [one] { $count } уже существующий файл
    [few] { $count } уже существующих файла
    [many] { $count } уже существующих файлов
   *[other] { $count } уже существующих файлов
}
left-out-mail-text = { $count ->
    [one] { $count } файл с текстом письма
    [few] { $count } файла с текстом письма
    [many] { $count } файлов с текстом письма
   *[other] { $count } файлов с текстом письма
}
left-out-older-version = { $count ->
    [one] { $count } старая версия
    [few] { $count } старые версии
    [many] { $count } старых версий
   *[other] { $count } старых версий
}
left-out-named-twice = { $count ->
    [one] { $count } дважды указанный элемент
    [few] { $count } дважды указанных элемента
    [many] { $count } дважды указанных элементов
   *[other] { $count } дважды указанных элементов
}
left-out-own-output = { $count ->
    [1] сам архив
    [one] { $count } часть самого архива
    [few] { $count } части самого архива
    [many] { $count } частей самого архива
   *[other] { $count } частей самого архива
}
left-out-not-a-file = { $count ->
    [one] { $count } элемент без содержимого
    [few] { $count } элемента без содержимого
    [many] { $count } элементов без содержимого
   *[other] { $count } элементов без содержимого
}
left-out-detail = { $count ->
    [one] { $count } свойство вроде владельцев, атрибутов и комментариев
    [few] { $count } свойства вроде владельцев, атрибутов и комментариев
    [many] { $count } свойств вроде владельцев, атрибутов и комментариев
   *[other] { $count } свойств вроде владельцев, атрибутов и комментариев
}
