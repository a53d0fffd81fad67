job-compressing = Komprimieren
job-extracting = Extrahieren
job-testing = Testen
job-converting = Konvertieren
job-saving = Speichern

job-waiting = Wartet
job-preparing = Wird vorbereitet…
job-finishing = Wird geprüft und gespeichert…
job-cancelling = Wird abgebrochen…
job-amount-of-total = { $done } von { $total }
job-paused-at = Angehalten bei { $done }
job-paused-at-of-total = Angehalten bei { $done } von { $total }
job-speed = { $size }/s
job-time-left = noch { $time }
job-no-saving-so-far = bisher nicht kleiner
job-saving-so-far = bisher { $percent } % kleiner
job-pause = Pause
job-resume = Weiter

job-extracted-one = als „{ $name }“ nach { $folder } extrahiert
job-extracted-several = als { $count } Elemente nach { $folder } extrahiert
job-extracted-scattered = als { $count } Elemente in mehrere Ordner extrahiert
job-saved-one = gespeichert in { $folder }
job-saved-several = als { $count } Dateien in { $folder } gespeichert
job-saved-scattered = als { $count } Dateien in mehreren Ordnern gespeichert
job-ready-to-drag-one = „{ $name }“ lässt sich jetzt von hier ziehen
job-ready-to-drag-several = { $count } Elemente lassen sich jetzt von hier ziehen
job-nothing-handed-over = nichts wurde übergeben
job-left-out = weggelassen: { $list }

job-review = Ansehen
job-notes = { $count ->
    [one] { $count } Hinweis
   *[other] { $count } Hinweise
}
job-dismiss = Ausblenden
job-drag = Aus { $name } ziehen
job-drag-tip = In einen Ordner, eine E-Mail oder einen Chat ziehen

quick-title = Extrahieren
quick-stays = Möglicherweise fehlt etwas
quick-failed = Extrahieren fehlgeschlagen
quick-look-inside = Hineinsehen
