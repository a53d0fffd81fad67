report-verified = geprüft
report-partly-done = Teilweise erledigt
report-failed = Fehlgeschlagen
report-cancelled = Abgebrochen
report-changed = Geändert
report-unchanged = Nichts zu ändern
report-fits = passt in { $limit }
report-each-fits = jedes passt in { $limit }
report-series-fits = { $count ->
    [one] { $count } Archiv, das in { $limit } passt
   *[other] { $count } Archive, einzeln zu öffnen, jedes passt in { $limit }
}
report-level-raised = Stufe auf „{ $level }“ erhöht
report-series-name = { $first } bis { $last }
report-archive-trashed = Archiv in den Papierkorb verschoben
report-originals-trashed = { $count ->
    [one] { $count } Original in den Papierkorb verschoben
   *[other] { $count } Originale in den Papierkorb verschoben
}
report-problems = { $count ->
    [one] { $count } Problem
   *[other] { $count } Probleme
}
report-extracted = { $count ->
    [one] { $count } Datei extrahiert
   *[other] { $count } Dateien extrahiert
}
report-intact = { $count ->
    [one] { $count } Datei intakt
   *[other] { $count } Dateien intakt
}
report-read = { $count ->
    [one] { $count } Datei gelesen
   *[other] { $count } Dateien gelesen
}

left-out-system-file = { $count ->
    [one] { $count } Systemdatei
   *[other] { $count } Systemdateien
}
left-out-companion = { $count ->
    [one] { $count } macOS-Begleitdatei
   *[other] { $count } macOS-Begleitdateien
}
left-out-excluded = { $count ->
    [one] { $count } ausgeschlossenes Element
   *[other] { $count } ausgeschlossene Elemente
}
left-out-not-selected = { $count ->
    [one] { $count } nicht ausgewähltes Element
   *[other] { $count } nicht ausgewählte Elemente
}
left-out-already-there = { $count ->
    [one] { $count } bereits vorhandene Datei
   *[other] { $count } bereits vorhandene Dateien
}
left-out-mail-text = { $count ->
    [one] { $count } Datei mit dem Text der E-Mail
   *[other] { $count } Dateien mit dem Text der E-Mail
}
left-out-older-version = { $count ->
    [one] { $count } ältere Version
   *[other] { $count } ältere Versionen
}
left-out-named-twice = { $count ->
    [one] { $count } doppelt genanntes Element
   *[other] { $count } doppelt genannte Elemente
}
left-out-own-output = { $count ->
    [one] das Archiv selbst
   *[other] { $count } Teile des Archivs selbst
}
left-out-not-a-file = { $count ->
    [one] { $count } Element ohne Inhalt
   *[other] { $count } Elemente ohne Inhalt
}
left-out-detail = { $count ->
    [one] { $count } Angabe wie Besitzer, Attribute und Kommentare
   *[other] { $count } Angaben wie Besitzer, Attribute und Kommentare
}
