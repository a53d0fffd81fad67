desktop-kind = Gestionnaire d’archives
desktop-archive = Archive
desktop-summary = Compresser des fichiers et ouvrir des archives
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extraire;compresser;décompresser;dézipper;archive;
desktop-compress = Compresser avec Packhorse
desktop-compress-tip = Placer la sélection dans une nouvelle archive
desktop-extract = Extraire ici
desktop-extract-tip = Extraire les archives sélectionnées avec Packhorse
