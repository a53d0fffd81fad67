desktop-kind = Архиватор
desktop-archive = Архив
desktop-summary = Сжатие файлов и открытие архивов
desktop-keywords = zip;unzip;tar;gzip;7z;rar;извлечь;распаковать;сжать;архив;
desktop-compress = Сжать в Packhorse
desktop-compress-tip = Поместить выбранное в новый архив
desktop-extract = Извлечь сюда
desktop-extract-tip = Извлечь выбранные архивы с помощью Packhorse
