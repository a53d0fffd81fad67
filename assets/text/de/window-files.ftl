drop-to-open = Zum Hineinsehen ablegen
drop-to-draft = Zum Hinzufügen zum neuen Archiv ablegen
drop-file-into-folder = { $name }, in den Ordner { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } Element, in den Ordner { $folder }
   *[other] { $count } Elemente, in den Ordner { $folder }
}
drop-add-to = Zu { $archive } hinzufügen
drop-open = Öffnen
drop-open-detail = In einem eigenen Tab
drop-new-archive = Neues Archiv
drop-waiting-archive = Ins neue Archiv
drop-new-archive-detail = { $archive } bleibt unverändert
drop-target = { $headline }. { $detail }
drop-where-file = Wohin mit { $name }?
drop-where-items = { $count ->
    [one] Wohin mit { $count } Element?
   *[other] Wohin mit { $count } Elementen?
}
drop-where-text = Was Sie zu { $archive } hinzufügen, wird erst beim Speichern übernommen.
drop-pasted-name = Eingefügte Daten

partial-mark = unvollständig

pick-add-folder = Ordner hinzufügen
pick-add-files = Dateien hinzufügen
pick-open = Archiv öffnen
pick-save-in = Archiv speichern in
pick-folder-for-archives = Ordner für neue Archive
pick-folder-for-extracting = Ordner für extrahierte Dateien
pick-extract-to = Extrahieren nach
pick-save-as = Archiv speichern unter
pick-save-copy = Datei speichern unter
pick-filter-archives = Archive
pick-filter-all = Alle Dateien
pick-no-dialog = Dieser Desktop hat keinen Dateidialog. Installieren Sie xdg-desktop-portal oder zenity oder geben Sie hier den Pfad ein.
pick-path-field = Pfad
pick-replace-title = „{ $name }“ ersetzen?
pick-replace-text = Die vorhandene Datei geht verloren.
pick-replace = Ersetzen

handover-nothing = Nichts ausgewählt.
handover-extracting = Wird extrahiert…
handover-copied = { $count ->
    [one] { $count } Element kopiert. Fügen Sie es in einen Ordner ein, solange Packhorse geöffnet ist.
   *[other] { $count } Elemente kopiert. Fügen Sie sie in einen Ordner ein, solange Packhorse geöffnet ist.
}
handover-program-title = „{ $name }“ ist ein Programm oder Skript
handover-program-text = Beim Öffnen wird es möglicherweise ausgeführt und könnte dann alles tun, was auch Sie dürfen. Fahren Sie nur fort, wenn Sie der Quelle vertrauen.
handover-program-open = Trotzdem öffnen
handover-edited = { $name } wurde geändert. Speichern Sie { $archive }, um das zu behalten.
handover-unsaved-title = „{ $name }“ wurde geändert
handover-unsaved-text = Ihre Änderungen lassen sich nicht in { $archive } übernehmen und gehen beim Schließen von Packhorse verloren. Speichern Sie die Datei woanders, um sie zu behalten.
handover-new-title = „{ $name }“ liegt in einem temporären Ordner
handover-new-text = Die Datei wurde neben { $name } gespeichert und geht beim Schließen von Packhorse verloren. Fügen Sie sie dem Archiv hinzu oder speichern Sie sie woanders, um sie zu behalten.
handover-new-add = Zum Archiv hinzufügen
handover-new-discard = Verwerfen
handover-save-copy = Kopie speichern…
handover-not-now = Später
handover-saved-copy = Gespeichert als { $path }

drag-unsupported = Auf diesem Desktop lässt sich nichts aus Packhorse herausziehen. Verwenden Sie „Extrahieren“ oder „Im Ordner zeigen“.
drag-too-early = Nicht abgelegt, da nicht rechtzeitig bereit

explorer-menu = Explorer-Menü
