desktop-kind = Compactador de arquivos
desktop-archive = Arquivo compactado
desktop-summary = Compactar arquivos e abrir arquivos compactados
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extrair;compactar;descompactar;comprimir;
desktop-compress = Compactar com o Packhorse
desktop-compress-tip = Colocar a seleção em um novo arquivo compactado
desktop-extract = Extrair aqui
desktop-extract-tip = Extrair os arquivos selecionados com o Packhorse
