level-store = Stocker
level-fast = Rapide
level-normal = Normal
level-best = Maximal

verdict-already-compressed = Déjà compressé
verdict-too-small = Trop petit

method-stored = Stocké
method-sparse = Creux
method-numbered = méthode { $number }

encoding-437 = Occidental (DOS 437)
encoding-720 = Arabe (DOS)
encoding-737 = Grec (DOS)
encoding-775 = Balte (DOS)
encoding-850 = Occidental (DOS 850)
encoding-852 = Europe centrale (DOS)
encoding-857 = Turc (DOS)
encoding-862 = Hébreu (DOS)
encoding-866 = Cyrillique (DOS)
encoding-874 = Thaï
encoding-932 = Japonais
encoding-936 = Chinois simplifié
encoding-949 = Coréen
encoding-950 = Chinois traditionnel
encoding-1250 = Europe centrale (Windows)
encoding-1251 = Cyrillique (Windows)
encoding-1252 = Occidental (Windows)
encoding-1253 = Grec (Windows)
encoding-1254 = Turc (Windows)
encoding-20866 = Cyrillique (KOI8-R)
encoding-20932 = Japonais (EUC)
encoding-65001 = Unicode (UTF-8)

subject-archives = { $count ->
    [one] { $count } fichier { $format }
   *[other] { $count } fichiers { $format }
}
subject-first-entry = le premier élément
subject-entry-after = l’élément qui suit { $previous }

opens-zip = S’ouvre sur tout ordinateur ou téléphone
opens-tar-gz = S’ouvre sous Linux, macOS et Windows 11
opens-gz = Un .gz par fichier ; Linux, macOS et serveurs
opens-7z = S’ouvre avec 7-Zip, macOS et Windows 11
opens-tar = Non compressé ; Linux, macOS, Windows 11
opens-tar-zst = S’ouvre sous Linux récent et Windows 11
opens-tar-xz = S’ouvre sous Linux, macOS et Windows 11
opens-tar-bz2 = S’ouvre sous Linux, macOS et Windows 11
opens-zst = Un .zst par fichier ; Linux récent ou 7-Zip 24
opens-xz = Un .xz par fichier ; Linux ou 7-Zip
opens-bz2 = Un .bz2 par fichier ; Linux, macOS ou 7-Zip
opens-zz = Pour programmes, tel ZLibStream de .NET
opens-deflate = Pour programmes, tel DeflateStream de .NET
