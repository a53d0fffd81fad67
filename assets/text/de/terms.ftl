level-store = Keine
level-fast = Schnell
level-normal = Normal
level-best = Beste

verdict-already-compressed = Schon komprimiert
verdict-too-small = Schon zu klein

method-stored = Unkomprimiert
method-sparse = Sparse
method-numbered = Verfahren { $number }

encoding-437 = Westeuropäisch (DOS 437)
encoding-720 = Arabisch (DOS)
encoding-737 = Griechisch (DOS)
encoding-775 = Baltisch (DOS)
encoding-850 = Westeuropäisch (DOS 850)
encoding-852 = Mitteleuropäisch (DOS)
encoding-857 = Türkisch (DOS)
encoding-862 = Hebräisch (DOS)
encoding-866 = Kyrillisch (DOS)
encoding-874 = Thailändisch
encoding-932 = Japanisch
encoding-936 = Chinesisch, vereinfacht
encoding-949 = Koreanisch
encoding-950 = Chinesisch, traditionell
encoding-1250 = Mitteleuropäisch (Windows)
encoding-1251 = Kyrillisch (Windows)
encoding-1252 = Westeuropäisch (Windows)
encoding-1253 = Griechisch (Windows)
encoding-1254 = Türkisch (Windows)
encoding-20866 = Kyrillisch (KOI8-R)
encoding-20932 = Japanisch (EUC)
encoding-65001 = Unicode (UTF-8)

subject-archives = { $count ->
    [one] { $count } { $format }-Datei
   *[other] { $count } { $format }-Dateien
}
subject-first-entry = das erste Element
subject-entry-after = das Element nach { $previous }

opens-zip = Für jeden Computer und jedes Handy
opens-tar-gz = Für Linux, macOS und Windows 11
opens-gz = Je Datei eine .gz, für Linux, macOS, Server
opens-7z = Für 7-Zip, macOS und Windows 11
opens-tar = Unkomprimiert; für Linux, macOS, Windows 11
opens-tar-zst = Für neueres Linux und Windows 11
opens-tar-xz = Für Linux, macOS und Windows 11
opens-tar-bz2 = Für Linux, macOS und Windows 11
opens-zst = Je Datei eine .zst, für neueres Linux, 7-Zip 24
opens-xz = Je Datei eine .xz, für Linux oder 7-Zip
opens-bz2 = Je Datei eine .bz2, für Linux, macOS, 7-Zip
opens-zz = Für Programme, etwa ZLibStream in .NET
opens-deflate = Für Programme, etwa DeflateStream in .NET
