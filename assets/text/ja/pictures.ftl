pictures-size = { $pixels } px

pictures-none-reduced = 縮小した画像なし
pictures-reduced = 画像 { $count } 枚を { $size } に縮小
pictures-reduced-without-location = 画像 { $count } 枚を { $size } に縮小 (位置情報なし)

picture-not-smaller = あまり小さくならないため、縮小していません
picture-not-needed = そのままで収まるため、縮小していません
picture-has-text = 文字や線を鮮明に保つため、縮小していません
picture-damaged = 破損しているか画像ではないため、縮小していません
picture-unread = 読み取れないか変更されたため、縮小していません
picture-animated = アニメーションのため、縮小していません
picture-other-kind = JPEG でも PNG でもないため、縮小していません
picture-rare-coding = CMYK などの特殊な JPEG のため、縮小していません
picture-too-large = 大きすぎて読み込めないため、縮小していません
note-pictures-small-already = { $count } 枚の画像は、あまり小さくならないため縮小していません。
note-location-remains = そのまま格納されるため、撮影場所の情報が残ります
note-location-may-remain = { $count } 枚の画像はそのまま格納されるため、撮影場所の情報が残ることがあります。
note-originals-kept-for-pictures = 縮小した画像は元の画像の代わりにならないため、元のファイルは残しました。
