level-store = Без сжатия
level-fast = Быстрый
level-normal = Обычный
level-best = Лучший

verdict-already-compressed = Уже сжато
verdict-too-small = Слишком мал

method-stored = Без сжатия
method-sparse = Разреженный
method-numbered = метод { $number }

encoding-437 = Западная (DOS 437)
encoding-720 = Арабская (DOS)
encoding-737 = Греческая (DOS)
encoding-775 = Балтийская (DOS)
encoding-850 = Западная (DOS 850)
encoding-852 = Центральноевропейская (DOS)
encoding-857 = Турецкая (DOS)
encoding-862 = Иврит (DOS)
encoding-866 = Кириллица (DOS)
encoding-874 = Тайская
encoding-932 = Японская
encoding-936 = Китайская упрощённая
encoding-949 = Корейская
encoding-950 = Китайская традиционная
encoding-1250 = Центральноевропейская (Windows)
encoding-1251 = Кириллица (Windows)
encoding-1252 = Западная (Windows)
encoding-1253 = Греческая (Windows)
encoding-1254 = Турецкая (Windows)
encoding-20866 = Кириллица (KOI8-R)
encoding-20932 = Японская (EUC)
encoding-65001 = Юникод (UTF-8)

subject-archives = { $count ->
    [one] { $count } файл { $format }
    [few] { $count } файла { $format }
    [many] { $count } файлов { $format }
   *[other] { $count } файлов { $format }
}
subject-first-entry = первый элемент
subject-entry-after = элемент после { $previous }

opens-zip = Для любого компьютера и телефона
opens-tar-gz = Для Linux, macOS и Windows 11
opens-gz = Один .gz на файл; Linux, macOS, серверы
opens-7z = Для 7-Zip, macOS и Windows 11
opens-tar = Без сжатия; для Linux, macOS, Windows 11
opens-tar-zst = Для новых версий Linux и Windows 11
opens-tar-xz = Для Linux, macOS и Windows 11
opens-tar-bz2 = Для Linux, macOS и Windows 11
opens-zst = Один .zst на файл; новые Linux, 7-Zip 24
opens-xz = Один .xz на файл; для Linux или 7-Zip
opens-bz2 = Один .bz2 на файл; Linux, macOS, 7-Zip
opens-zz = Для программ, напр. ZLibStream в .NET
opens-deflate = Для программ, напр. DeflateStream в .NET
