command-compress-or-extract = Сжать или извлечь
command-add-files = Добавить файлы…
command-add-folder = Добавить папку…
command-open = Открыть архив…
command-extract-to = Извлечь в…
command-extract-selection = Извлечь выбранное
command-extract-selection-to = Извлечь выбранное в…
command-test = Проверить
command-convert = Преобразовать…
command-compress-instead = Сжать этот файл
command-open-entry = Открыть в приложении
command-show-in-folder = Показать в папке
command-copy = Копировать
command-new-folder = Новая папка…
command-rename = Переименовать…
command-move-to = Переместить в папку…
command-remove = Убрать
command-clear = Убрать все
command-undo = Отменить
command-redo = Повторить
command-save = Сохранить
command-save-as = Сохранить как…
command-discard = Сбросить
command-reload = Обновить
command-select-all = Выбрать все
command-find = Поиск
command-toggle-map = Список или карта
command-toggle-preview = Показать или скрыть предпросмотр
command-compare = Сравнить форматы…
command-next-tab = Следующая вкладка
command-previous-tab = Предыдущая вкладка
command-close-tab = Закрыть вкладку
command-preferences = Параметры…
command-shortcuts = Сочетания клавиш
command-about = О программе Packhorse
command-quit = Выход

button-ok = ОК
button-cancel = Отмена
button-close = Закрыть
button-see-why = Подробнее
button-discard-changes = Сбросить изменения
button-enter-password = Ввести пароль…
window-more-below = Ещё ниже
window-working-it-out = Идёт расчёт…
window-items = { $count ->
    [one] { $count } элемент
    [few] { $count } элемента
    [many] { $count } элементов
   *[other] { $count } элементов
}
window-selected = Выбрано: { $count }
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = Пароль
password-repeat-field = Повторите пароль
password-show = Показать
password-hide = Скрыть

tabs-draft = Новый архив
tabs-menu = Меню
tabs-open = Открыть…
tabs-all = Все ({ $count })
tabs-all-tip = Список открытых архивов
tabs-not-saved = не сохранён
tabs-close = Закрыть { $archive }

start-drop-headline = Перетащите файлы, чтобы сжать их,
start-drop-hint = или архив, чтобы просмотреть и извлечь его
start-add-headline = Добавьте файлы, чтобы сжать их,
start-add-hint = или откройте архив, чтобы просмотреть и извлечь его
start-recent = Недавние

quit-title = { $count ->
    [1] Операция не завершена
    [one] { $count } операция не завершена
    [few] { $count } операции не завершены
    [many] { $count } операций не завершены
   *[other] { $count } операций не завершены
}
quit-text = Если выйти сейчас, недописанных файлов не останется, а оригиналы не пострадают.
quit-text-while-saving = { quit-text } Изменения в { $archive } будут потеряны.
quit-keep-working = Продолжить
quit-stop = Прервать и выйти

window-no-display = Не удаётся показать окно: нет доступного экрана. { -commands-still-work }
window-no-opengl = Не удаётся показать окно: не удалось запустить OpenGL. { -commands-still-work }
window-crashed = Не удаётся показать окно: нет нужной системной библиотеки или произошла внутренняя ошибка (причину покажет RUST_BACKTRACE=1). { -commands-still-work }
-commands-still-work = Команды по-прежнему работают; см. packhorse --help.

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = Page Up
key-page-down = Page Down
key-delete = Delete

language-no-font-title = Packhorse отображается на английском
language-no-font = На этом компьютере нет шрифта для вашего языка ({ $language }). Установите его, например Noto Sans CJK, и снова запустите Packhorse.
