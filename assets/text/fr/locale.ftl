locale-name = Français
locale-name-in-english = French

locale-room = 115
locale-decimal-mark = ,
locale-group-mark = {"\u00A0"}
locale-grouped-from = 1000

locale-size-units = o ko Mo Go To Po Eo

locale-date = { REGION() ->
    [CA] %Y-%m-%d
    [CH] %d.%m.%Y
   *[other] %d/%m/%Y
}
locale-time = { REGION() ->
    [CA] %H h %M
   *[other] %H:%M
}
