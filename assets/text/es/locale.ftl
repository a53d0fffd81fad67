locale-name = Español
locale-name-in-english = Spanish

locale-room = 110
locale-decimal-mark = { REGION() ->
    [DO] .
    [GT] .
    [HN] .
    [MX] .
    [NI] .
    [PA] .
    [PE] .
    [PR] .
    [SV] .
    [US] .
   *[other] ,
}
locale-group-mark = { REGION() ->
    [CR] {"\u00A0"}
    [DO] ,
    [GT] ,
    [HN] ,
    [MX] ,
    [NI] ,
    [PA] ,
    [PE] ,
    [PR] ,
    [SV] ,
    [US] ,
   *[other] {"."}
}
locale-grouped-from = 10000

locale-size-units = B kB MB GB TB PB EB

locale-date = { REGION() ->
    [CL] %d-%m-%Y
    [MX] %d/%m/%Y
    [PA] %m/%d/%Y
    [PR] %m/%d/%Y
   *[other] %-d/%-m/%Y
}
locale-time = { REGION() ->
    [PR] %-I:%M %p
    [US] %-I:%M %p
   *[other] %H:%M
}
