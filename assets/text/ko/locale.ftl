locale-name = 한국어
locale-name-in-english = Korean

locale-room = 100
locale-decimal-mark = .
locale-group-mark = ,
locale-grouped-from = 1000

locale-size-units = B kB MB GB TB PB EB

locale-date = %Y. %-m. %-d.
locale-time = %H:%M
