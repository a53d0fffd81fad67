tree-files = Dateien
tree-list = Liste
tree-map = Karte
tree-column-name = Name
tree-column-size = Größe
tree-column-packed = Gepackt
tree-column-saved = Gespart
tree-column-modified = Geändert
tree-sort-by-name = Nach Name sortieren
tree-sort-by-size = Nach Größe sortieren
tree-sort-by-packed = Nach gepackter Größe sortieren
tree-sort-by-saved = Nach Ersparnis sortieren
tree-sort-by-modified = Nach Änderungsdatum sortieren
tree-percent = { $percent } %
tree-packed = gepackt { $size }
tree-unnamed = unbenannt

tree-added = neu
tree-edited = bearbeitet
tree-renamed = umbenannt
tree-moved = verschoben
tree-removed = entfernt

tree-search-field = Suchen
tree-searching = Suche läuft…
tree-found = { $count ->
    [one] { $count } Element gefunden
   *[other] { $count } Elemente gefunden
}
tree-nothing-found = Keine Treffer
tree-clear-search = Suche löschen
tree-show-everything = Alles anzeigen

tree-move-one-to-top = { $name } auf die oberste Ebene verschieben
tree-move-one-into = { $name } nach { $folder } verschieben
tree-move-several-to-top = { $count } Elemente auf die oberste Ebene verschieben
tree-move-several-into = { $count } Elemente nach { $folder } verschieben

map-area-packed = Fläche: gepackte Größe
map-area-original = Fläche: Originalgröße
map-top = Alles
map-empty = Hier belegt nichts Speicherplatz
map-smaller-items = Kleinere Elemente
map-tile = { $name } in der Karte
map-legend = Gespart:
map-legend-under = unter { $percent } %
map-legend-between = { $from }–{ $to } %
map-legend-from = ab { $percent } %

preview-select = Wählen Sie eine Datei für die Vorschau aus
preview-outdated = Für die Vorschau neu laden
preview-removed = Wird beim Speichern entfernt
preview-folder = { $count ->
    [one] Ordner · { $count } Datei
   *[other] Ordner · { $count } Dateien
}
preview-reading = Wird gelesen…
preview-empty = Die Datei ist leer
preview-bad-picture = Dieses Bild ist zu groß für die Vorschau oder beschädigt
preview-unknown-kind = Keine Vorschau für diesen Dateityp
preview-cut-short = Nur der Anfang wird angezeigt.
preview-link = Ein Link zu { $target }
preview-text = Text
preview-picture = Bild, { $width } × { $height }
preview-picture-name = Vorschau des Bildes
preview-bytes = { $count ->
    [one] { $count } Byte
   *[other] { $count } Bytes
}
preview-encrypted = Verschlüsselt
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Ausführbar
preview-open-in-tab = In neuem Tab öffnen
preview-hide = Vorschau ausblenden
