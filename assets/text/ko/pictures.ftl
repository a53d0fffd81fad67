pictures-size = { $pixels }px

pictures-none-reduced = 축소한 사진 없음
pictures-reduced = 사진 { $count }장을 { $size }로 축소함
pictures-reduced-without-location = 사진 { $count }장을 { $size }로 축소함(위치 정보 없음)

picture-not-smaller = 사본이 뚜렷하게 작아지지 않아 축소하지 않았습니다
picture-not-needed = 그대로도 크기에 맞아 축소하지 않았습니다
picture-has-text = 글자와 선을 선명하게 유지하려고 축소하지 않았습니다
picture-damaged = 손상되었거나 사진이 아니어서 축소하지 않았습니다
picture-unread = 읽을 수 없거나 변경되어 축소하지 않았습니다
picture-animated = 움직이는 사진이어서 축소하지 않았습니다
picture-other-kind = JPEG나 PNG가 아니어서 축소하지 않았습니다
picture-rare-coding = CMYK 같은 드문 종류의 JPEG여서 축소하지 않았습니다
picture-too-large = 너무 커서 불러올 수 없어 축소하지 않았습니다
note-pictures-small-already = 사진 { $count }장은 사본이 뚜렷하게 작아지지 않아 축소하지 않았습니다.
note-location-remains = 그대로 들어가므로 촬영 위치가 남아 있습니다
note-location-may-remain = 사진 { $count }장은 그대로 들어가므로 촬영 위치가 남아 있을 수 있습니다.
note-originals-kept-for-pictures = 축소한 사본은 원본 사진을 대신할 수 없어 원본을 남겨 두었습니다.
