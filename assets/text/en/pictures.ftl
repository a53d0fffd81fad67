### Smaller copies of pictures.

pictures-size = { $pixels } px

## Phrases of a job's line.

pictures-none-reduced = no picture reduced
pictures-reduced = { $count ->
    [one] { $count } picture reduced to { $size }
   *[other] { $count } pictures reduced to { $size }
}
pictures-reduced-without-location = { $count ->
    [one] { $count } picture reduced to { $size }, without location
   *[other] { $count } pictures reduced to { $size }, without location
}

## Notes. Those in lower case follow a file's name.

picture-not-smaller = not reduced, because a copy would not be clearly smaller
picture-not-needed = not reduced, because it fits as it is
picture-has-text = not reduced, so that its text and lines stay sharp
picture-damaged = not reduced, because it is damaged or no picture
picture-unread = not reduced, because it could not be read or has changed
picture-animated = not reduced, because it is animated
picture-other-kind = not reduced, because it is neither JPEG nor PNG
picture-rare-coding = not reduced, because it is a rare kind of JPEG, such as CMYK
picture-too-large = not reduced, because it is too large to decode
note-pictures-small-already = { $count ->
    [one] { $count } picture is not reduced, because a copy would not be clearly smaller.
   *[other] { $count } pictures are not reduced, because copies would not be clearly smaller.
}
note-location-remains = goes in unchanged, and so still shows where it was taken
note-location-may-remain = { $count ->
    [one] { $count } picture goes in unchanged, and may still show where it was taken.
   *[other] { $count } pictures go in unchanged, and may still show where they were taken.
}
note-originals-kept-for-pictures = The originals were kept, because smaller copies of pictures cannot replace them.
