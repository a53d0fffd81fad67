level-store = Almacenar
level-fast = Rápido
level-normal = Normal
level-best = Máximo

verdict-already-compressed = Ya comprimido
verdict-too-small = Demasiado pequeño

method-stored = Almacenado
method-sparse = Disperso
method-numbered = método { $number }

encoding-437 = Occidental (DOS 437)
encoding-720 = Árabe (DOS)
encoding-737 = Griego (DOS)
encoding-775 = Báltico (DOS)
encoding-850 = Occidental (DOS 850)
encoding-852 = Centroeuropeo (DOS)
encoding-857 = Turco (DOS)
encoding-862 = Hebreo (DOS)
encoding-866 = Cirílico (DOS)
encoding-874 = Tailandés
encoding-932 = Japonés
encoding-936 = Chino simplificado
encoding-949 = Coreano
encoding-950 = Chino tradicional
encoding-1250 = Centroeuropeo (Windows)
encoding-1251 = Cirílico (Windows)
encoding-1252 = Occidental (Windows)
encoding-1253 = Griego (Windows)
encoding-1254 = Turco (Windows)
encoding-20866 = Cirílico (KOI8-R)
encoding-20932 = Japonés (EUC)
encoding-65001 = Unicode (UTF-8)

subject-archives = { $count ->
    [one] { $count } archivo { $format }
   *[other] { $count } archivos { $format }
}
subject-first-entry = el primer elemento
subject-entry-after = el elemento que sigue a { $previous }

opens-zip = Se abre en cualquier equipo o teléfono
opens-tar-gz = Se abre en Linux, macOS y Windows 11
opens-gz = Un .gz por archivo; Linux, macOS y servidores
opens-7z = Se abre con 7-Zip, macOS y Windows 11
opens-tar = Sin comprimir; para Linux, macOS, Windows 11
opens-tar-zst = Se abre en Linux reciente y Windows 11
opens-tar-xz = Se abre en Linux, macOS y Windows 11
opens-tar-bz2 = Se abre en Linux, macOS y Windows 11
opens-zst = Un .zst por archivo; Linux reciente o 7-Zip 24
opens-xz = Un .xz por archivo; Linux o 7-Zip
opens-bz2 = Un .bz2 por archivo; Linux, macOS o 7-Zip
opens-zz = Para programas, como ZLibStream de .NET
opens-deflate = Para programas, como DeflateStream de .NET
