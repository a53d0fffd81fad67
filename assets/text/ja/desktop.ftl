desktop-kind = 圧縮・展開ツール
desktop-archive = アーカイブ
desktop-summary = ファイルを圧縮し、アーカイブを開きます
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extract;compress;圧縮;展開;解凍;アーカイブ;書庫;
desktop-compress = Packhorse で圧縮
desktop-compress-tip = 選択した項目を新しいアーカイブに入れます
desktop-extract = ここに展開
desktop-extract-tip = 選択したアーカイブを Packhorse で展開します
