level-store = 無圧縮
level-fast = 高速
level-normal = 標準
level-best = 最高

verdict-already-compressed = 圧縮済み
verdict-too-small = 小さく効果なし

method-stored = 無圧縮
method-sparse = スパース
method-numbered = 方式 { $number }

encoding-437 = 西欧 (DOS 437)
encoding-720 = アラビア語 (DOS)
encoding-737 = ギリシャ語 (DOS)
encoding-775 = バルト諸語 (DOS)
encoding-850 = 西欧 (DOS 850)
encoding-852 = 中欧 (DOS)
encoding-857 = トルコ語 (DOS)
encoding-862 = ヘブライ語 (DOS)
encoding-866 = キリル文字 (DOS)
encoding-874 = タイ語
encoding-932 = 日本語 (Shift_JIS)
encoding-936 = 簡体字中国語
encoding-949 = 韓国語
encoding-950 = 繁体字中国語
encoding-1250 = 中欧 (Windows)
encoding-1251 = キリル文字 (Windows)
encoding-1252 = 西欧 (Windows)
encoding-1253 = ギリシャ語 (Windows)
encoding-1254 = トルコ語 (Windows)
encoding-20866 = キリル文字 (KOI8-R)
encoding-20932 = 日本語 (EUC)
encoding-65001 = Unicode (UTF-8)

subject-archives = { $count } 個の { $format } ファイル
subject-first-entry = 最初の項目
subject-entry-after = { $previous } の次の項目

opens-zip = どのパソコンやスマホでも開けます
opens-tar-gz = Linux、macOS、Windows 11 で開けます
opens-gz = 個別に .gz 化。Linux、macOS、サーバー用
opens-7z = 7-Zip、macOS、Windows 11 で開けます
opens-tar = 無圧縮。Linux、macOS、Windows 11 用
opens-tar-zst = 最近の Linux と Windows 11 で開けます
opens-tar-xz = Linux、macOS、Windows 11 で開けます
opens-tar-bz2 = Linux、macOS、Windows 11 で開けます
opens-zst = 個別に .zst 化。最近の Linux、7-Zip 24 用
opens-xz = 個別に .xz 化。Linux、7-Zip 用
opens-bz2 = 個別に .bz2 化。Linux、macOS、7-Zip 用
opens-zz = プログラム用 (.NET の ZLibStream など)
opens-deflate = プログラム用 (.NET の DeflateStream など)
