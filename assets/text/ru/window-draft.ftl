draft-add = Добавить
draft-looking = Просмотр папок…
draft-needs-container = { $chosen } не может содержать папку, поэтому получится { $format }
draft-use-format = Выбрать { $format }
draft-unreadable = { $count ->
    [one] { $count } элемент нельзя добавить
    [few] { $count } элемента нельзя добавить
    [many] { $count } элементов нельзя добавить
   *[other] { $count } элементов нельзя добавить
}
draft-unreadable-title = Эти элементы нельзя добавить
draft-windows-names = { $count ->
    [one] { $count } имя не подойдёт для Windows
    [few] { $count } имени не подойдут для Windows
    [many] { $count } имён не подойдут для Windows
   *[other] { $count } имён не подойдут для Windows
}
draft-windows-names-show = Показать
draft-windows-names-shown = Имена, которые не подойдут для Windows. Наведите указатель, чтобы узнать причину.
draft-scanning-count = { $count ->
    [one] Подсчёт… пока { $count } элемент
    [few] Подсчёт… пока { $count } элемента
    [many] Подсчёт… пока { $count } элементов
   *[other] Подсчёт… пока { $count } элементов
}
draft-system-files-included = с системными файлами
draft-system-files-leave-out = Исключить
draft-system-files-include = Включить
draft-undo-removal = Вернуть

draft-scanning = Подсчёт…
draft-becomes = Из { $size } получится
draft-becomes-roughly = Из { $size } получится примерно
draft-refining = Уточнение…
draft-larger = На { $size } больше самих файлов
draft-hardly-shrinks = Уже сжато: почти не уменьшится
draft-copies = Копии других файлов занимают { $size }; { $format } сохранит их один раз.
draft-switch-format = Выбрать { $format }

fit-menu = Уместить в…
fit-mail = { $size }, для почты
fit-strict-mail = { $size }, для почты со строгим пределом
fit-stick = { $size }, для флешки FAT32
fit-other = Другой размер…
fit-field = Предельный размер
fit-field-hint = Напр., 100 МБ
fit-remove = Снять предел размера
fit-parts = { $count ->
    [one] Выйдет около { $count } части, каждая поместится
    [few] Выйдет около { $count } частей, каждая поместится
    [many] Выйдет около { $count } частей, каждая поместится
   *[other] Выйдет около { $count } частей, каждая поместится
}
fit-at-level = На этом уровне не поместится, будет выбран «{ $level }»
fit-spare = Поместится с запасом в { $size }
fit-barely = Должно поместиться впритык
fit-not = Не поместится: больше на ≈ { $size }
fit-each = Каждый архив поместится
fit-not-each = Не все архивы поместятся
fit-pictures = Поместится, изображения будут как можно крупнее
fit-offer-pictures = Уменьшить фото
fit-offer-pictures-size = получится ≈ { $size }
fit-offer-mail = Для почты обычно слишком много
fit-offer-mail-link = Уместить в { $size }

remedies-looking = Поиск способов уместить в { $limit }…
remedies-over = { $size } — больше, чем { $limit }. Выберите, что сделать:
remedies-close = Размер очень близок к { $limit }. Для надёжности:
remedies-nothing-works = Уместить в { $limit } не получится
remedies-awaited-pictures = Пробное уменьшение изображений…
remedies-series = Несколько архивов, каждый открывается отдельно
remedies-series-line = Ничего не теряется. Отправляйте их по одному.
remedies-series-names = { $first } и так далее. Отправляйте их по одному.
remedies-split = Один архив из частей по { $size }
remedies-split-line = Получателю нужны все части и программа, которая их соединит.
remedies-pictures-offer-line = Часть деталей пропадёт. Оригиналы не изменятся.
remedies-pictures-taken = Уменьшим { $count } фото до { $size }
remedies-pictures-if-needed = Уменьшить изображения, только если нужно
remedies-pictures-line = В копиях не будет места съёмки. Оригиналы не изменятся.
remedies-pictures-line-with-location = В копиях останется место съёмки. Оригиналы не изменятся.
remedies-pictures-fit = Авто
remedies-keep-location = С местом съёмки
remedies-compare = Сравнить…
remedies-show-files = Показать
remedies-files-shown = Файлы, которые будут исключены
remedies-left-out = { $count ->
    [one] Исключён { $count } файл
    [few] Исключено { $count } файла
    [many] Исключено { $count } файлов
   *[other] Исключено { $count } файлов
}
remedies-format-changed = Теперь формат — { $format }
remedies-undo = Отменить
remedies-undo-named = Отменить: { $remedy }

draft-save-as = Сохранить как
draft-name-field = Имя архива
draft-one-each = По одному .{ $extension }
draft-beside-each = Рядом с каждым
draft-folder = Выбрать папку
draft-folder-tip =
    { $path }
    Щёлкните, чтобы выбрать другую папку
draft-compress = Сжать
draft-fallback-name = Архив

options-more-formats = Ещё
options-more = Пароль, части и другое
options-each = По архиву на каждый элемент
options-trash = Оригиналы — в корзину
options-trash-tip = Только после проверки и сохранения архива
options-no-trash = При уменьшении изображений оригиналы никогда не попадают в корзину.
options-no-password = Для пароля выберите zip или 7z.
options-hide-names = Скрыть и имена
options-password-hides-names = AES-256. Открывается в 7-Zip, Keka или Packhorse, но не средствами Windows или macOS. Забытый пароль восстановить нельзя.
options-password-shows-names = AES-256. Средствами Windows не открывается, а имена остаются видны. Забытый пароль восстановить нельзя.
options-parts-field = Размер каждой части
options-parts-hint = Делить на части, напр. по 25 МБ
options-parts-advice = Отправьте все части. По отдельности они не открываются.
options-ppmd = PPMd, для текста
options-needs-password-and-parts = Нужны пароль, все части и 7-Zip или Keka
options-needs-parts = Нужны все части и 7-Zip, Keka или Packhorse
options-needs-password = Открывается с паролем в 7-Zip, Keka и др.

options-parts-need-unit = Укажите размер частей с единицей, например 25 МБ
options-password-impossible = { $format } не поддерживает пароль. Выберите zip или 7z либо сотрите его
options-password-not-repeated = Введите пароль ещё раз
options-passwords-differ = Пароли не совпадают
options-name-has-slash = Имя не может содержать косую черту

in-use-exclusions = Без { $patterns }
in-use-password = Пароль
in-use-visible-names = Имена видны
in-use-parts = Части по { $size }
in-use-limit = Не больше { $size }
in-use-series = Несколько архивов
in-use-pictures = Изображения уменьшены
in-use-each = По архиву на элемент
in-use-trash = Оригиналы — в корзину
in-use-system-files = С системными файлами

options-exclude-hint = Исключить, напр. *.tmp, Черновики
options-exclude-field = Исключаемые имена
preset-name-hint = Сохранить как профиль с именем…
preset-name-field = Имя профиля
preset-save = Сохранить
preset-replace = Заменить профиль
preset-saved = Профиль «{ $name }» сохранён
