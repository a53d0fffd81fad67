desktop-kind = 압축 프로그램
desktop-archive = 압축 파일
desktop-summary = 파일을 압축하고 압축 파일을 엽니다
desktop-keywords = zip;unzip;tar;gzip;7z;rar;extract;compress;압축;압축 풀기;압축 해제;아카이브;
desktop-compress = Packhorse로 압축
desktop-compress-tip = 선택한 항목을 새 압축 파일에 넣습니다
desktop-extract = 여기에 압축 풀기
desktop-extract-tip = 선택한 압축 파일을 Packhorse로 풉니다
