### What levels, methods, encodings and the like are called.

## Levels of compression.

level-store = Store
level-fast = Fast
level-normal = Normal
level-best = Best

## Why a file does not shrink.

verdict-already-compressed = Already compressed
verdict-too-small = Too small to shrink

## How an entry is kept.

method-stored = Stored
method-sparse = Sparse
method-numbered = method { $number }

## Encodings of names, by their code pages.

encoding-437 = Western (DOS 437)
encoding-720 = Arabic (DOS)
encoding-737 = Greek (DOS)
encoding-775 = Baltic (DOS)
encoding-850 = Western (DOS 850)
encoding-852 = Central European (DOS)
encoding-857 = Turkish (DOS)
encoding-862 = Hebrew (DOS)
encoding-866 = Cyrillic (DOS)
encoding-874 = Thai
encoding-932 = Japanese
encoding-936 = Chinese, simplified
encoding-949 = Korean
encoding-950 = Chinese, traditional
encoding-1250 = Central European (Windows)
encoding-1251 = Cyrillic (Windows)
encoding-1252 = Western (Windows)
encoding-1253 = Greek (Windows)
encoding-1254 = Turkish (Windows)
encoding-20866 = Cyrillic (KOI8-R)
encoding-20932 = Japanese (EUC)
encoding-65001 = Unicode (UTF-8)

## What a job or a problem is about, where it has no name.

subject-archives = { $count ->
    [one] { $count } { $format } file
   *[other] { $count } { $format } files
}
subject-first-entry = the first entry
subject-entry-after = the entry after { $previous }

## Who can open each format that Packhorse writes.

opens-zip = Opens on any computer or phone
opens-tar-gz = Opens on Linux, macOS and Windows 11
opens-gz = One .gz per file, for Linux, macOS and servers
opens-7z = Opens with 7-Zip, macOS and Windows 11
opens-tar = Not compressed; for Linux, macOS, Windows 11
opens-tar-zst = Opens on recent Linux and Windows 11
opens-tar-xz = Opens on Linux, macOS and Windows 11
opens-tar-bz2 = Opens on Linux, macOS and Windows 11
opens-zst = One .zst per file, for recent Linux or 7-Zip 24
opens-xz = One .xz per file, for Linux or 7-Zip
opens-bz2 = One .bz2 per file, for Linux, macOS or 7-Zip
opens-zz = For programs, such as .NET’s ZLibStream
opens-deflate = For programs, such as .NET’s DeflateStream
