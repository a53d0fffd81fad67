desktop-kind = Archivprogramm
desktop-archive = Archiv
desktop-summary = Dateien komprimieren und Archive öffnen
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extrahieren;entpacken;komprimieren;packen;Archiv;
desktop-compress = Mit Packhorse komprimieren
desktop-compress-tip = Die Auswahl in ein neues Archiv packen
desktop-extract = Hier extrahieren
desktop-extract-tip = Die ausgewählten Archive mit Packhorse extrahieren
