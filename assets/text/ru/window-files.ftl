drop-to-open = Отпустите, чтобы заглянуть внутрь
drop-to-draft = Отпустите, чтобы добавить в новый архив
drop-file-into-folder = { $name } — в папку { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } элемент — в папку { $folder }
    [few] { $count } элемента — в папку { $folder }
    [many] { $count } элементов — в папку { $folder }
   *[other] { $count } элементов — в папку { $folder }
}
drop-add-to = Добавить в { $archive }
drop-open = Открыть
drop-open-detail = В отдельной вкладке
drop-new-archive = Новый архив
drop-waiting-archive = Добавить в новый архив
drop-new-archive-detail = { $archive } не изменится
drop-target = { $headline }. { $detail }
drop-where-file = Куда поместить { $name }?
drop-where-items = { $count ->
    [one] Куда поместить { $count } элемент?
    [few] Куда поместить { $count } элемента?
    [many] Куда поместить { $count } элементов?
   *[other] Куда поместить { $count } элементов?
}
drop-where-text = Добавленное в { $archive } будет записано только при сохранении.
drop-pasted-name = Вставленные данные

partial-mark = не полностью

pick-add-folder = Добавить папку
pick-add-files = Добавить файлы
pick-open = Открыть архив
pick-save-in = Сохранить архив в папке
pick-folder-for-archives = Папка для новых архивов
pick-folder-for-extracting = Папка для извлечённых файлов
pick-extract-to = Извлечь в папку
pick-save-as = Сохранить архив как
pick-save-copy = Сохранить файл как
pick-filter-archives = Архивы
pick-filter-all = Все файлы
pick-no-dialog = В этой среде нет окна выбора файлов. Установите xdg-desktop-portal или zenity либо введите путь здесь.
pick-path-field = Путь
pick-replace-title = Заменить «{ $name }»?
pick-replace-text = Имеющийся файл будет потерян.
pick-replace = Заменить

handover-nothing = Ничего не выбрано.
handover-extracting = Извлечение…
handover-copied = { $count ->
    [one] Скопирован { $count } элемент. Вставьте в папку, не закрывая Packhorse.
    [few] Скопировано { $count } элемента. Вставьте в папку, не закрывая Packhorse.
    [many] Скопировано { $count } элементов. Вставьте в папку, не закрывая Packhorse.
   *[other] Скопировано { $count } элементов. Вставьте в папку, не закрывая Packhorse.
}
handover-program-title = «{ $name }» — программа или сценарий
handover-program-text = При открытии файл может запуститься и сделать всё, что можете вы. Продолжайте, только если доверяете источнику.
handover-program-open = Всё равно открыть
handover-edited = Файл { $name } изменён. Сохраните { $archive }, чтобы не потерять изменения.
handover-unsaved-title = Файл «{ $name }» изменён
handover-unsaved-text = Изменения нельзя записать обратно в { $archive }, и при закрытии Packhorse они пропадут. Сохраните файл в другом месте, чтобы их не потерять.
handover-new-title = «{ $name }» находится во временной папке
handover-new-text = Файл сохранён рядом с { $name } и пропадёт при закрытии Packhorse. Добавьте его в архив или сохраните в другом месте.
handover-new-add = Добавить в архив
handover-new-discard = Не сохранять
handover-save-copy = Сохранить копию…
handover-not-now = Не сейчас
handover-saved-copy = Сохранено как { $path }

drag-unsupported = В этой среде нельзя перетаскивать из Packhorse. Используйте «Извлечь» или «Показать в папке».
drag-too-early = Перетащить не удалось: файлы ещё не были готовы

explorer-menu = Меню Проводника
