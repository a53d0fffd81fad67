locale-name = 日本語
locale-name-in-english = Japanese

locale-room = 105
locale-decimal-mark = .
locale-group-mark = ,
locale-grouped-from = 1000

locale-size-units = B kB MB GB TB PB EB

locale-date = %Y/%m/%d
locale-time = %-H:%M
