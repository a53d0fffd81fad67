locale-name = Português (Brasil)
locale-name-in-english = Brazilian Portuguese

locale-room = 110
locale-decimal-mark = ,
locale-group-mark = { REGION() ->
    [PT] {"\u00A0"}
   *[other] {"."}
}
locale-grouped-from = { REGION() ->
    [PT] 10000
   *[other] 1000
}

locale-size-units = B kB MB GB TB PB EB

locale-date = %d/%m/%Y
locale-time = %H:%M
