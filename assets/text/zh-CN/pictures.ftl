pictures-size = { $pixels } px

pictures-none-reduced = 未缩小任何图片
pictures-reduced = { $count } 张图片已缩小到 { $size }
pictures-reduced-without-location = { $count } 张图片已缩小到 { $size }，不含位置信息

picture-not-smaller = 副本不会明显变小，因此未缩小
picture-not-needed = 保持原样也不会超限，因此未缩小
picture-has-text = 为保持文字和线条清晰，未缩小
picture-damaged = 已损坏或不是图片，因此未缩小
picture-unread = 无法读取或已更改，因此未缩小
picture-animated = 这是动图，因此未缩小
picture-other-kind = 既不是 JPEG 也不是 PNG，因此未缩小
picture-rare-coding = 这是 CMYK 等少见类型的 JPEG，因此未缩小
picture-too-large = 太大而无法解码，因此未缩小
note-pictures-small-already = { $count } 张图片未缩小，因为副本不会明显变小。
note-location-remains = 按原样存入，因此仍带有拍摄地点
note-location-may-remain = { $count } 张图片按原样存入，可能仍带有拍摄地点。
note-originals-kept-for-pictures = 缩小的图片副本无法代替原图，因此保留了原文件。
