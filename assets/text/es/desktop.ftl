desktop-kind = Compresor de archivos
desktop-archive = Archivo comprimido
desktop-summary = Comprimir archivos y abrir archivos comprimidos
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extraer;comprimir;descomprimir;
desktop-compress = Comprimir con Packhorse
desktop-compress-tip = Poner la selección en un nuevo archivo comprimido
desktop-extract = Extraer aquí
desktop-extract-tip = Extraer los archivos seleccionados con Packhorse
