locale-name = Deutsch
locale-name-in-english = German

locale-room = 115
locale-decimal-mark = { REGION() ->
    [CH] {"."}
    [LI] {"."}
   *[other] ,
}
locale-group-mark = { REGION() ->
    [AT] {"\u00A0"}
    [CH] ’
    [LI] ’
   *[other] {"."}
}
locale-grouped-from = 1000

locale-size-units = B kB MB GB TB PB EB

locale-date = %d.%m.%Y
locale-time = %H:%M
