level-store = 압축 안 함
level-fast = 빠름
level-normal = 보통
level-best = 최고

verdict-already-compressed = 이미 압축됨
verdict-too-small = 너무 작아 효과 없음

method-stored = 압축 안 함
method-sparse = 스파스
method-numbered = 방식 { $number }

encoding-437 = 서유럽어(DOS 437)
encoding-720 = 아랍어(DOS)
encoding-737 = 그리스어(DOS)
encoding-775 = 발트어(DOS)
encoding-850 = 서유럽어(DOS 850)
encoding-852 = 중앙 유럽어(DOS)
encoding-857 = 튀르키예어(DOS)
encoding-862 = 히브리어(DOS)
encoding-866 = 키릴 문자(DOS)
encoding-874 = 태국어
encoding-932 = 일본어
encoding-936 = 중국어 간체
encoding-949 = 한국어
encoding-950 = 중국어 번체
encoding-1250 = 중앙 유럽어(Windows)
encoding-1251 = 키릴 문자(Windows)
encoding-1252 = 서유럽어(Windows)
encoding-1253 = 그리스어(Windows)
encoding-1254 = 튀르키예어(Windows)
encoding-20866 = 키릴 문자(KOI8-R)
encoding-20932 = 일본어(EUC)
encoding-65001 = 유니코드(UTF-8)

subject-archives = { $format } 파일 { $count }개
subject-first-entry = 첫 번째 항목
subject-entry-after = { $previous } 다음 항목

opens-zip = 모든 컴퓨터와 휴대폰에서 열림
opens-tar-gz = Linux, macOS, Windows 11에서 열림
opens-gz = 파일마다 .gz 하나, Linux·macOS·서버용
opens-7z = 7-Zip, macOS, Windows 11에서 열림
opens-tar = 압축 안 함, Linux·macOS·Windows 11용
opens-tar-zst = 최신 Linux와 Windows 11에서 열림
opens-tar-xz = Linux, macOS, Windows 11에서 열림
opens-tar-bz2 = Linux, macOS, Windows 11에서 열림
opens-zst = 파일마다 .zst 하나, 최신 Linux·7-Zip 24용
opens-xz = 파일마다 .xz 하나, Linux·7-Zip용
opens-bz2 = 파일마다 .bz2 하나, Linux·macOS·7-Zip용
opens-zz = 프로그램용(예: .NET의 ZLibStream)
opens-deflate = 프로그램용(예: .NET의 DeflateStream)
