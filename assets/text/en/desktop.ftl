### The desktop's menu and the file managers. The entries in assets/linux/ and the Windows installer are made from these.

desktop-kind = Archiver
desktop-archive = Archive
desktop-summary = Compress files and open archives
# Words that find Packhorse in a menu's search, each with a semicolon after it.
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extract;compress;
desktop-compress = Compress with Packhorse
desktop-compress-tip = Put the selection in a new archive
desktop-extract = Extract here
desktop-extract-tip = Extract the selected archives with Packhorse
