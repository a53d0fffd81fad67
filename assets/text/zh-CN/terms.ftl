level-store = 仅存储
level-fast = 快速
level-normal = 标准
level-best = 最佳

verdict-already-compressed = 已是压缩格式
verdict-too-small = 太小，无法压缩

method-stored = 仅存储
method-sparse = 稀疏
method-numbered = 算法 { $number }

encoding-437 = 西欧（DOS 437）
encoding-720 = 阿拉伯文（DOS）
encoding-737 = 希腊文（DOS）
encoding-775 = 波罗的海文（DOS）
encoding-850 = 西欧（DOS 850）
encoding-852 = 中欧（DOS）
encoding-857 = 土耳其文（DOS）
encoding-862 = 希伯来文（DOS）
encoding-866 = 西里尔文（DOS）
encoding-874 = 泰文
encoding-932 = 日文
encoding-936 = 简体中文（GBK）
encoding-949 = 韩文
encoding-950 = 繁体中文（Big5）
encoding-1250 = 中欧（Windows）
encoding-1251 = 西里尔文（Windows）
encoding-1252 = 西欧（Windows）
encoding-1253 = 希腊文（Windows）
encoding-1254 = 土耳其文（Windows）
encoding-20866 = 西里尔文（KOI8-R）
encoding-20932 = 日文（EUC）
encoding-65001 = Unicode（UTF-8）

subject-archives = { $count } 个 { $format } 文件
subject-first-entry = 第一个项目
subject-entry-after = { $previous } 之后的项目

opens-zip = 任何电脑或手机都能打开
opens-tar-gz = 可在 Linux、macOS 和 Windows 11 上打开
opens-gz = 每个文件一个 .gz，用于 Linux、macOS、服务器
opens-7z = 可用 7-Zip、macOS 和 Windows 11 打开
opens-tar = 不压缩；用于 Linux、macOS、Windows 11
opens-tar-zst = 可在较新的 Linux 和 Windows 11 上打开
opens-tar-xz = 可在 Linux、macOS 和 Windows 11 上打开
opens-tar-bz2 = 可在 Linux、macOS 和 Windows 11 上打开
opens-zst = 每个文件一个 .zst，用于新版 Linux、7-Zip 24
opens-xz = 每个文件一个 .xz，用于 Linux 或 7-Zip
opens-bz2 = 每个文件一个 .bz2，用于 Linux、macOS、7-Zip
opens-zz = 供程序使用，如 .NET 的 ZLibStream
opens-deflate = 供程序使用，如 .NET 的 DeflateStream
