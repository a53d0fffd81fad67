### How this language writes numbers and dates. REGION() is the system's country, such as US, where the system
### has this language.

## The language's own name for itself. It is also the sample by which a font for the language is looked for.
## The English name is shown if none is found.

locale-name = English
locale-name-in-english = English

## How much width its labels need, in percent of the English ones. A small window is drawn smaller to make that room.

locale-room = 100

## Numbers. Digits are grouped in threes from locale-grouped-from on.

locale-decimal-mark = .
locale-group-mark = ,
locale-grouped-from = 1000

## The units of decimal sizes, from bytes to exabytes, with spaces between them.

locale-size-units = B kB MB GB TB PB EB

## Patterns as for strftime, with digits only: %Y, %m, %d, %H, %I and %M, and %-d for no leading zero.

locale-date = { REGION() ->
    [US] %-m/%-d/%Y
    [AU] %d/%m/%Y
    [GB] %d/%m/%Y
    [IE] %d/%m/%Y
    [IN] %d/%m/%Y
    [NZ] %d/%m/%Y
   *[other] %Y-%m-%d
}
locale-time = { REGION() ->
    [US] %-I:%M %p
   *[other] %H:%M
}
