draft-add = Hinzufügen
draft-looking = Ordner werden durchsucht…
draft-needs-container = { $chosen } kann keinen Ordner enthalten, daher wird { $format } verwendet
draft-use-format = { $format } verwenden
draft-unreadable = { $count ->
    [one] { $count } Element lässt sich nicht aufnehmen
   *[other] { $count } Elemente lassen sich nicht aufnehmen
}
draft-unreadable-title = Diese Elemente lassen sich nicht aufnehmen
draft-windows-names = { $count ->
    [one] { $count } Name funktioniert unter Windows nicht
   *[other] { $count } Namen funktionieren unter Windows nicht
}
draft-windows-names-show = Zeigen
draft-windows-names-shown = Namen, die unter Windows nicht funktionieren. Zeigen Sie auf einen, um den Grund zu sehen.
draft-scanning-count = { $count ->
    [one] Wird erfasst… bisher { $count } Element
   *[other] Wird erfasst… bisher { $count } Elemente
}
draft-system-files-included = mit Systemdateien
draft-system-files-leave-out = Weglassen
draft-system-files-include = Aufnehmen
draft-undo-removal = Zurückholen

draft-scanning = Wird erfasst…
draft-becomes = Aus { $size } wird
draft-becomes-roughly = Aus { $size } wird ungefähr
draft-refining = Wird genauer…
draft-larger = { $size } größer als die Dateien
draft-hardly-shrinks = Schon komprimiert: wird kaum kleiner
draft-copies = { $size } sind Kopien anderer Dateien; { $format } würde sie nur einmal speichern.
draft-switch-format = Zu { $format } wechseln

fit-menu = Max. Größe…
fit-mail = { $size }, für E-Mail
fit-strict-mail = { $size }, für strengere E-Mail-Dienste
fit-stick = { $size }, für einen FAT32-Stick
fit-other = Andere Größe…
fit-field = Maximale Größe
fit-field-hint = Etwa 100 MB
fit-remove = Größengrenze entfernen
fit-parts = Jeder der etwa { $count } Teile passt
fit-at-level = Auf dieser Stufe zu groß, daher wird „{ $level }“ verwendet
fit-spare = Passt, mit { $size } Reserve
fit-barely = Dürfte gerade noch passen
fit-not = Passt nicht: ≈ { $size } zu groß
fit-each = Jedes Archiv passt
fit-not-each = Nicht jedes Archiv passt
fit-pictures = Passt, mit möglichst großen Bildern
fit-offer-pictures = Kleinere Bilder
fit-offer-pictures-size = ergäben ≈ { $size }
fit-offer-mail = Für E-Mail meist zu groß
fit-offer-mail-link = Auf { $size } bringen

remedies-looking = Wege unter { $limit } werden gesucht…
remedies-over = { $size } ist mehr als { $limit }. Wählen Sie einen Weg:
remedies-close = Das ist sehr nah an { $limit }. Um sicherzugehen:
remedies-nothing-works = Kein Weg führt unter { $limit }
remedies-awaited-pictures = Kleinere Bilder werden ausprobiert…
remedies-series = Mehrere Archive, einzeln zu öffnen
remedies-series-line = Nichts geht verloren. Senden Sie sie nacheinander.
remedies-series-names = { $first } und so weiter. Senden Sie sie nacheinander.
remedies-split = Ein Archiv in Teilen zu je { $size }
remedies-split-line = Der Empfänger braucht alle Teile und ein Programm, das sie zusammenfügt.
remedies-pictures-offer-line = Details gehen verloren. Ihre Originale bleiben unverändert.
remedies-pictures-taken = { $count ->
    [one] { $count } Bild wird auf { $size } verkleinert
   *[other] { $count } Bilder werden auf { $size } verkleinert
}
remedies-pictures-if-needed = Kleinere Bilder, nur wenn nötig
remedies-pictures-line = Die Kopien verlieren den Aufnahmeort. Ihre Originale bleiben unverändert.
remedies-pictures-line-with-location = Die Kopien zeigen den Aufnahmeort. Ihre Originale bleiben.
remedies-pictures-fit = Passend
remedies-keep-location = Ort behalten
remedies-compare = Vergleich…
remedies-show-files = Zeigen
remedies-files-shown = Die Dateien, die weggelassen würden
remedies-left-out = { $count ->
    [one] { $count } Datei wird weggelassen
   *[other] { $count } Dateien werden weggelassen
}
remedies-format-changed = Das Format ist jetzt { $format }
remedies-undo = Rückgängig
remedies-undo-named = Rückgängig: { $remedy }

draft-save-as = Speichern unter
draft-name-field = Name des Archivs
draft-one-each = Je eine .{ $extension }
draft-beside-each = Je daneben
draft-folder = Ordner wählen
draft-folder-tip =
    { $path }
    Klicken, um einen anderen Ordner zu wählen
draft-compress = Komprimieren
draft-fallback-name = Archiv

options-more-formats = Mehr
options-more = Kennwort, Aufteilen und mehr
options-each = Ein Archiv je Element
options-trash = Originale in den Papierkorb
options-trash-tip = Erst wenn das Archiv geprüft und gespeichert ist
options-no-trash = Bei kleineren Bildern kommen die Originale nie in den Papierkorb.
options-no-password = Wählen Sie zip oder 7z für ein Kennwort.
options-hide-names = Auch Namen verbergen
options-password-hides-names = AES-256. Mit 7-Zip, Keka oder Packhorse zu öffnen, aber nicht mit Windows oder macOS allein. Ein verlorenes Kennwort lässt sich nicht wiederherstellen.
options-password-shows-names = AES-256. Windows allein kann das Archiv nicht öffnen, und die Namen bleiben sichtbar. Ein verlorenes Kennwort lässt sich nicht wiederherstellen.
options-parts-field = Größe jedes Teils
options-parts-hint = In Teile zu z. B. 25 MB aufteilen
options-parts-advice = Senden Sie alle Teile. Keiner lässt sich allein öffnen.
options-ppmd = PPMd, für Text
options-needs-password-and-parts = Braucht Kennwort, alle Teile und 7-Zip oder Keka
options-needs-parts = Braucht alle Teile und 7-Zip, Keka oder Packhorse
options-needs-password = Mit Kennwort in 7-Zip, Keka u. a. zu öffnen

options-parts-need-unit = Geben Sie die Größe der Teile mit Einheit an, etwa 25 MB
options-password-impossible = { $format } erlaubt kein Kennwort. Wählen Sie zip oder 7z oder löschen Sie es
options-password-not-repeated = Geben Sie das Kennwort noch einmal ein
options-passwords-differ = Die Kennwörter stimmen nicht überein
options-name-has-slash = Ein Name darf keinen Schrägstrich enthalten

in-use-exclusions = Ohne { $patterns }
in-use-password = Kennwort
in-use-visible-names = Namen bleiben sichtbar
in-use-parts = Teile zu { $size }
in-use-limit = Höchstens { $size }
in-use-series = Mehrere Archive
in-use-pictures = Kleinere Bilder
in-use-each = Je ein Archiv
in-use-trash = Originale in den Papierkorb
in-use-system-files = Mit Systemdateien

options-exclude-hint = Weglassen, etwa *.tmp, Entwürfe
options-exclude-field = Wegzulassende Namen
preset-name-hint = Als Vorlage speichern unter…
preset-name-field = Name der Vorlage
preset-save = Speichern
preset-replace = Vorlage ersetzen
preset-saved = Vorlage „{ $name }“ gespeichert
