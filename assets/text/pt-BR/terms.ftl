level-store = Armazenar
level-fast = Rápido
level-normal = Normal
level-best = Máximo

verdict-already-compressed = Já compactado
verdict-too-small = Pequeno demais

method-stored = Armazenado
method-sparse = Esparso
method-numbered = método { $number }

encoding-437 = Ocidental (DOS 437)
encoding-720 = Árabe (DOS)
encoding-737 = Grego (DOS)
encoding-775 = Báltico (DOS)
encoding-850 = Ocidental (DOS 850)
encoding-852 = Europa Central (DOS)
encoding-857 = Turco (DOS)
encoding-862 = Hebraico (DOS)
encoding-866 = Cirílico (DOS)
encoding-874 = Tailandês
encoding-932 = Japonês
encoding-936 = Chinês simplificado
encoding-949 = Coreano
encoding-950 = Chinês tradicional
encoding-1250 = Europa Central (Windows)
encoding-1251 = Cirílico (Windows)
encoding-1252 = Ocidental (Windows)
encoding-1253 = Grego (Windows)
encoding-1254 = Turco (Windows)
encoding-20866 = Cirílico (KOI8-R)
encoding-20932 = Japonês (EUC)
encoding-65001 = Unicode (UTF-8)

subject-archives = { $count ->
    [one] { $count } arquivo { $format }
   *[other] { $count } arquivos { $format }
}
subject-first-entry = o primeiro item
subject-entry-after = o item depois de { $previous }

opens-zip = Abre em qualquer computador ou celular
opens-tar-gz = Abre no Linux, macOS e Windows 11
opens-gz = Um .gz por arquivo; Linux, macOS e servidores
opens-7z = Abre com 7-Zip, macOS e Windows 11
opens-tar = Não compactado; Linux, macOS, Windows 11
opens-tar-zst = Abre em Linux recente e no Windows 11
opens-tar-xz = Abre no Linux, macOS e Windows 11
opens-tar-bz2 = Abre no Linux, macOS e Windows 11
opens-zst = Um .zst por arquivo; Linux recente ou 7-Zip 24
opens-xz = Um .xz por arquivo; Linux ou 7-Zip
opens-bz2 = Um .bz2 por arquivo; Linux, macOS ou 7-Zip
opens-zz = Para programas, como ZLibStream do .NET
opens-deflate = Para programas, como DeflateStream do .NET
