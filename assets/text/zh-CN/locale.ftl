locale-name = 简体中文
locale-name-in-english = Chinese

locale-room = 100
locale-decimal-mark = .
locale-group-mark = ,
locale-grouped-from = 1000

locale-size-units = B kB MB GB TB PB EB

locale-date = %Y/%-m/%-d
locale-time = %H:%M
