pictures-size = { $pixels } px

pictures-none-reduced = kein Bild verkleinert
pictures-reduced = { $count ->
    [one] { $count } Bild auf { $size } verkleinert
   *[other] { $count } Bilder auf { $size } verkleinert
}
pictures-reduced-without-location = { $count ->
    [one] { $count } Bild auf { $size } verkleinert, ohne Aufnahmeort
   *[other] { $count } Bilder auf { $size } verkleinert, ohne Aufnahmeort
}

picture-not-smaller = nicht verkleinert, weil eine Kopie kaum kleiner wäre
picture-not-needed = nicht verkleinert, weil das Bild auch so passt
picture-has-text = nicht verkleinert, damit Text und Linien scharf bleiben
picture-damaged = nicht verkleinert, weil die Datei beschädigt oder kein Bild ist
picture-unread = nicht verkleinert, weil das Bild nicht lesbar war oder sich geändert hat
picture-animated = nicht verkleinert, weil das Bild animiert ist
picture-other-kind = nicht verkleinert, weil das Bild weder JPEG noch PNG ist
picture-rare-coding = nicht verkleinert, weil es eine seltene JPEG-Art ist, etwa CMYK
picture-too-large = nicht verkleinert, weil das Bild zum Decodieren zu groß ist
note-pictures-small-already = { $count ->
    [one] { $count } Bild wird nicht verkleinert, weil eine Kopie kaum kleiner wäre.
   *[other] { $count } Bilder werden nicht verkleinert, weil Kopien kaum kleiner wären.
}
note-location-remains = wird unverändert aufgenommen und zeigt daher weiterhin den Aufnahmeort
note-location-may-remain = { $count ->
    [one] { $count } Bild bleibt unverändert und zeigt möglicherweise weiterhin den Aufnahmeort.
   *[other] { $count } Bilder bleiben unverändert und zeigen möglicherweise weiterhin den Aufnahmeort.
}
note-originals-kept-for-pictures = Die Originale wurden behalten, weil verkleinerte Bilder sie nicht ersetzen können.
