note-empty = Das Archiv ist leer.
note-no-checksums = Für den Inhalt fehlen Prüfsummen ganz oder teilweise, daher ließ sich dort nur der Aufbau prüfen.
note-listed-twice = mehrfach im Verzeichnis des Archivs aufgeführt und einmal übernommen
note-found-elsewhere = an anderer Stelle gefunden als im Verzeichnis des Archivs angegeben
note-nothing-excluded = Nichts passt zu „{ $pattern }“, daher wurde dadurch nichts weggelassen.
note-other-case = „{ $pattern }“ passt nur mit anderer Groß- und Kleinschreibung und wurde so verstanden.
note-system-files = { $summary }.
note-companions = { $count ->
    [one] { $count } macOS-Begleitdatei (__MACOSX, ._*) weggelassen.
   *[other] { $count } macOS-Begleitdateien (__MACOSX, ._*) weggelassen.
}
note-mail-text = Der Text der E-Mail wurde weggelassen. Geben Sie dafür --only { $name } an, oder --only '*' für alles.
note-older-versions = { $count ->
    [one] { $count } ältere Version wurde durch eine neuere gleichen Namens ersetzt und weggelassen.
   *[other] { $count } ältere Versionen wurden durch neuere gleichen Namens ersetzt und weggelassen.
}
note-no-content = weggelassen: hat keinen eigenen Inhalt
note-names-read-the-same = nummeriert, weil ein anderer gespeicherter Name gleich lautet
note-already-there = übersprungen, weil bereits vorhanden
note-replaced = ersetzt
note-put-inside = im Zielordner abgelegt, weil der Pfad aus ihm hinausführte
note-unfit-for-windows = funktioniert unter Windows nicht: { $why }
note-extracted-so-far = { $count ->
    [one] Bis dahin war { $count } Datei extrahiert.
   *[other] Bis dahin waren { $count } Dateien extrahiert.
}
note-recovered-unchecked = Die geretteten Dateien ließen sich nicht prüfen: Das Archiv hat nur eine Prüfsumme für alle.
note-hard-links = { $count ->
    [one] { $format } kann keine festen Links enthalten: { $count } Datei vollständig gespeichert.
   *[other] { $format } kann keine festen Links enthalten: { $count } Dateien vollständig gespeichert.
}
note-folders-lost = { $format } enthält keine Ordner, daher wurde nur die Datei übernommen.
note-comment-lost = Der Kommentar des Archivs wurde weggelassen.
note-date-lost = das Datum wurde weggelassen: gzip kennt nur 1970 bis 2106
note-password-kept = Das neue Archiv hat dasselbe Kennwort.
note-password-removed = Das neue Archiv hat kein Kennwort.
note-names-visible = Ein zip-Archiv kann die Namen seiner Dateien nicht verbergen.
note-long-password = 7-Zip öffnet dieses zip-Archiv nicht, weil das Kennwort länger als { $limit } Bytes ist.
note-mimetype-not-encrypted = nicht verschlüsselt, weil Programme das Dokument daran erkennen
note-signature-voided = Das Archiv war signiert, und diese Änderung macht die Signatur ungültig. Signieren Sie es erneut.
note-copied-unreadable = { $count ->
    [one] { $count } Element war schon vor der Änderung nicht lesbar und wurde unverändert kopiert.
   *[other] { $count } Elemente waren schon vor der Änderung nicht lesbar und wurden unverändert kopiert.
}
note-method-changed = Dateien, die zusammen mit einer geänderten gepackt waren, haben jetzt ein anderes Verfahren: Packhorse kann { $method } nicht schreiben.
note-mimetype-gone = ohne diese Datei erkennen Programme das Dokument möglicherweise nicht mehr
note-weak-cipher = Die neuen Dateien haben die Verschlüsselung des Archivs, ZipCrypto, die leicht zu knacken ist. Konvertieren Sie das Archiv, um AES zu erhalten.
note-more-open-than-added = Das Archiv ist auch für Personen lesbar, die die hinzugefügten Dateien sonst nicht lesen dürfen.
note-password-unused = Das Kennwort wurde nicht verwendet: Das Archiv hat keines und hat keines erhalten.
note-archive-kept = behalten, weil { $why }
note-originals-kept = Die Originale wurden behalten, weil nicht alles sicher im Archiv ist.
note-partly-kept = was sich inzwischen geändert hat oder nicht im Archiv ist, wurde behalten
note-link-kept = ist ein Link, daher kam weder er noch sein Ziel in den Papierkorb
note-old-archive-kept = nicht ersetzt, weil es Dateien enthalten könnte, die diesmal nicht lesbar waren; das neue Archiv hat eine Nummer
note-system-files-summary = { $count ->
    [one] { $count } Systemdatei weggelassen ({ $examples })
   *[other] { $count } Systemdateien weggelassen ({ $examples })
}

note-bytes-before = Das Archiv liegt in einer anderen Datei: Die Daten davor ({ $size }) wurden ignoriert.
note-bytes-between = Das Archiv enthält Daten ({ $size }), die zu keiner seiner Dateien gehören. Sie wurden ignoriert.
note-bytes-after = Überzählige Bytes nach dem Ende des Archivs wurden ignoriert.
note-no-end-mark = Das Archiv hat keine Endmarke. Wäre es an bestimmten Stellen abgeschnitten, bliebe das unbemerkt.
note-ends-in-zeros = Das Archiv endet mit einer langen Folge von Nullen. Der Download ist womöglich unvollständig, und Dateien können ganz oder teilweise fehlen.
note-deletion-marks = { $count ->
    [one] Das Archiv markiert { $count } Element zum Löschen. Es wurde nichts gelöscht.
   *[other] Das Archiv markiert { $count } Elemente zum Löschen. Es wurde nichts gelöscht.
}
note-for-installing = Dies ist ein Installationspaket. Durch Extrahieren werden seine Dateien nicht installiert.
note-for-booting = Ein Computer kann von diesem Abbild starten, aber nicht von den daraus extrahierten Dateien.
note-for-running = Dies ist ein Programm. Die Dateien darin laufen allein möglicherweise nicht.
note-for-message = Dies ist Teil einer E-Mail. Nur Text und Anhänge werden extrahiert.
note-for-disk = Das Abbild enthält mehr als diese Dateien, etwa weitere Volumes oder Mac-Angaben, die nicht extrahiert werden.
note-open-series = Gefundene Archive: { $count }. Ob das alle sind, ist ihnen nicht anzusehen. Fragen Sie im Zweifel den Absender.
note-for-mac = Einige Dateien darin haben Mac-Ressourcenzweige, die nicht extrahiert werden.
note-unfinished = Das erstellende Programm wurde nicht fertig, aber die Dateiliste wurde gefunden.

note-saved-unfit = als „{ $name }“ gespeichert, weil der Name auf diesem Datenträger nicht möglich ist
note-saved-taken = als „{ $name }“ gespeichert, weil der Name vergeben war
note-saved-twice = als „{ $name }“ gespeichert, weil das Archiv zwei Elemente dieses Namens enthält
note-saved-not-a-folder = als „{ $name }“ gespeichert, weil eine Datei oder ein Link denselben Namen hat
note-saved-incomplete = als „{ $name }“ gespeichert, soweit lesbar

note-stored-not-unicode = als „{ $name }“ aufgenommen, weil der Name kein gültiges Unicode ist
note-stored-taken = als „{ $name }“ aufgenommen, weil der Name vergeben war
note-stored-twice = als „{ $name }“ aufgenommen, weil ein anderes Element denselben Namen hat

note-lost-owners = { $count ->
    [one] Das neue Archiv übernimmt die Besitzer von { $count } Element nicht.
   *[other] Das neue Archiv übernimmt die Besitzer von { $count } Elementen nicht.
}
note-lost-special-bits = { $count ->
    [one] Das neue Archiv übernimmt die Setuid-, Setgid- oder Sticky-Bits von { $count } Element nicht.
   *[other] Das neue Archiv übernimmt die Setuid-, Setgid- oder Sticky-Bits von { $count } Elementen nicht.
}
note-lost-attributes = { $count ->
    [one] Das neue Archiv übernimmt die erweiterten Attribute von { $count } Element nicht.
   *[other] Das neue Archiv übernimmt die erweiterten Attribute von { $count } Elementen nicht.
}
note-lost-comments = { $count ->
    [one] Das neue Archiv übernimmt die Kommentare von { $count } Element nicht.
   *[other] Das neue Archiv übernimmt die Kommentare von { $count } Elementen nicht.
}

windows-objection-character = Windows erlaubt < > : " \ | ? * in Namen nicht
windows-objection-ending = Windows erlaubt weder Punkt noch Leerzeichen am Ende eines Namens
windows-objection-reserved = Windows reserviert diesen Namen
windows-objection-capitals = Windows verwechselt den Namen mit einem anderen hier, der sich nur in der Groß- und Kleinschreibung unterscheidet
windows-objection-too-long = der Pfad ist für viele Windows-Programme zu lang
