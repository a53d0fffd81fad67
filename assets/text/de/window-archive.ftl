archive-opening = Wird geöffnet…
archive-empty = Dieses Archiv ist leer
archive-try-again = Wiederholen
archive-extract = Extrahieren
archive-edit-menu = Ändern
archive-add-menu = Hinzufügen…
archive-files-so-far = { $count ->
    [one] Bisher { $count } Datei · { $percent } % gelesen
   *[other] Bisher { $count } Dateien · { $percent } % gelesen
}
archive-packed-into = { $size } gepackt auf { $packed }
archive-names = Namen
archive-names-in = Namen: { $encoding }
archive-names-detected = Namen: { $encoding } (erkannt)
archive-names-tip = Sind die Namen unleserlich, wählen Sie eine andere Codierung.
archive-names-detect = Erkennen

archive-several-open = { $count } Archive sind geöffnet
archive-series = { $count } zusammengehörige Archive
archive-one-of-series = Dies ist eines von { $count } zusammengehörigen Archiven
archive-extract-all = Alle extrahieren
archive-extract-all-together = Alle in einen Ordner extrahieren
archive-changed = Ein anderes Programm hat dieses Archiv geändert
archive-trashed = Dieses Archiv wurde extrahiert und liegt jetzt im Papierkorb
archive-gone = Dieses Archiv wurde verschoben oder gelöscht
archive-damaged = { $headline }. Was übrig ist, lässt sich extrahieren.
archive-comment = Kommentar: { $line }
archive-comment-read = Lesen
archive-comment-title = Kommentar
archive-goes-to-folder = Extrahiert wird nach { $folder }
archive-goes-to-trash = Nach dem Extrahieren in den Papierkorb
archive-outside-links = Links dürfen nach außen führen
archive-format = Format: { $format }
archive-encrypted = hat ein Kennwort
archive-solid = Dateien sind gemeinsam gepackt
archive-companions = { $count ->
    [one] { $count } macOS-Begleitdatei ausgeblendet
   *[other] { $count } macOS-Begleitdateien ausgeblendet
}
archive-companions-show = Anzeigen

changes-count = { $count ->
    [one] { $count } Änderung
   *[other] { $count } Änderungen
}
changes-saving = { $count ->
    [one] { $count } Änderung wird gespeichert…
   *[other] { $count } Änderungen werden gespeichert…
}
changes-estimate = aus { $before } wird ≈ { $after }
changes-refused = in dieser Datei nicht möglich
changes-discarded = Änderungen verworfen. „Rückgängig“ holt sie zurück.
changes-dropped-title = { $count ->
    [one] { $count } Änderung ließ sich nicht beibehalten
   *[other] { $count } Änderungen ließen sich nicht beibehalten
}
changes-dropped-text = { $archive } hat sich geändert. Die Liste zeigt die verbliebenen Änderungen.
changes-unreadable-title = Diese Elemente lassen sich nicht hinzufügen
changes-not-saved-title = { $archive } wurde nicht gespeichert
changes-not-saved-text = Ihre Änderungen sind noch da.
changes-leave-title = Änderungen an { $archive } speichern?
changes-leave-text = Andernfalls gehen sie verloren.
changes-save-first-title = Änderungen zuerst speichern?
changes-save-first-text = { $archive } enthält Ihre Änderungen noch nicht. Sie bekämen also nicht das, was in der Liste steht.
changes-reload-title = Archiv zuerst neu laden?
changes-reload-text = Ein anderes Programm hat { $archive } geändert, daher ist diese Liste veraltet.
