desktop-kind = 压缩工具
desktop-archive = 压缩包
desktop-summary = 压缩文件和打开压缩包
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extract;compress;压缩;解压;解压缩;压缩包;归档;提取;
desktop-compress = 用 Packhorse 压缩
desktop-compress-tip = 将所选项目放入新压缩包
desktop-extract = 解压到此处
desktop-extract-tip = 用 Packhorse 解压所选的压缩包
