command-compress-or-extract = Komprimieren oder extrahieren
command-add-files = Dateien wählen…
command-add-folder = Ordner wählen…
command-open = Archiv öffnen…
command-extract-to = Extrahieren in…
command-extract-selection = Auswahl extrahieren
command-extract-selection-to = Auswahl extrahieren in…
command-test = Testen
command-convert = Konvertieren…
command-compress-instead = Stattdessen komprimieren
command-open-entry = Mit Standard-App öffnen
command-show-in-folder = Im Ordner zeigen
command-copy = Kopieren
command-new-folder = Neuer Ordner…
command-rename = Umbenennen…
command-move-to = In Ordner verschieben…
command-remove = Entfernen
command-clear = Alle entfernen
command-undo = Rückgängig
command-redo = Wiederholen
command-save = Speichern
command-save-as = Speichern unter…
command-discard = Verwerfen
command-reload = Neu laden
command-select-all = Alles auswählen
command-find = Suchen
command-toggle-map = Liste oder Karte
command-toggle-preview = Vorschau ein- oder ausblenden
command-compare = Formatvergleich…
command-next-tab = Nächster Tab
command-previous-tab = Vorheriger Tab
command-close-tab = Tab schließen
command-preferences = Einstellungen…
command-shortcuts = Tastenkombinationen
command-about = Über Packhorse
command-quit = Beenden

button-ok = OK
button-cancel = Abbrechen
button-close = Schließen
button-see-why = Details
button-discard-changes = Änderungen verwerfen
button-enter-password = Kennwort eingeben…
window-more-below = Unten mehr
window-working-it-out = Wird berechnet…
window-items = { $count ->
    [one] { $count } Element
   *[other] { $count } Elemente
}
window-selected = { $count } ausgewählt
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = Kennwort
password-repeat-field = Kennwort wiederholen
password-show = Zeigen
password-hide = Verbergen

tabs-draft = Neues Archiv
tabs-menu = Menü
tabs-open = Öffnen…
tabs-all = Alle { $count }
tabs-all-tip = Geöffnete Archive auflisten
tabs-not-saved = nicht gespeichert
tabs-close = { $archive } schließen

start-drop-headline = Dateien zum Komprimieren hier ablegen
start-drop-hint = oder ein Archiv zum Ansehen und Extrahieren
start-add-headline = Dateien zum Komprimieren hinzufügen
start-add-hint = oder ein Archiv zum Ansehen und Extrahieren öffnen
start-recent = Zuletzt verwendet

quit-title = { $count ->
    [1] Ein Vorgang ist noch nicht fertig
   *[other] { $count } Vorgänge sind noch nicht fertig
}
quit-text = Wenn Sie jetzt beenden, bleibt keine halb geschriebene Datei zurück, und Ihre Originale bleiben unberührt.
quit-text-while-saving = { quit-text } Die Änderungen an { $archive } gehen verloren.
quit-keep-working = Weiterarbeiten
quit-stop = Jetzt beenden

window-no-display = Das Fenster kann nicht angezeigt werden: Es ist kein Bildschirm verfügbar. { -commands-still-work }
window-no-opengl = Das Fenster kann nicht angezeigt werden: OpenGL ließ sich nicht starten. { -commands-still-work }
window-crashed = Das Fenster kann nicht angezeigt werden: Eine nötige Systembibliothek fehlt, oder es trat ein interner Fehler auf (RUST_BACKTRACE=1 zeigt die Ursache). { -commands-still-work }
-commands-still-work = Die Befehle funktionieren weiterhin; siehe packhorse --help.

key-ctrl = Strg
key-shift = Umschalt
key-enter = Eingabe
key-page-up = Bild auf
key-page-down = Bild ab
key-delete = Entf

language-no-font-title = Packhorse wird auf Englisch angezeigt
language-no-font = Auf diesem Computer fehlt eine Schriftart für Ihre Sprache ({ $language }). Installieren Sie eine, etwa Noto Sans CJK, und starten Sie Packhorse neu.
