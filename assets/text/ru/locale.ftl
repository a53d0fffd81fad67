locale-name = Русский
locale-name-in-english = Russian

locale-room = 115
locale-decimal-mark = ,
locale-group-mark = {"\u00A0"}
locale-grouped-from = 1000

locale-size-units = Б кБ МБ ГБ ТБ ПБ ЭБ

locale-date = %d.%m.%Y
locale-time = %H:%M
