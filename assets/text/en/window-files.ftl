### Files on their way into the window and out of it.

## Files that are held over the window, or dropped where it is not clear what is meant.

drop-to-open = Drop to look inside
drop-to-draft = Drop to add to the new archive
drop-file-into-folder = { $name }, into the folder { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } item, into the folder { $folder }
   *[other] { $count } items, into the folder { $folder }
}
drop-add-to = Add to { $archive }
drop-open = Open
drop-open-detail = In a tab of its own
drop-new-archive = New archive
drop-waiting-archive = Add to new archive
drop-new-archive-detail = { $archive } stays as it is
# What a screen reader says of a place to drop on.
drop-target = { $headline }. { $detail }
drop-where-file = Where should { $name } go?
drop-where-items = { $count ->
    [one] Where should { $count } item go?
   *[other] Where should { $count } items go?
}
drop-where-text = What is added to { $archive } waits there until you save.
# The name of a tab, and of the file that is extracted from it.
drop-pasted-name = Pasted data

# It stands in brackets in the name of a damaged file or folder, as in “report (partial).pdf”.
partial-mark = partial

## The system's file dialog, and what stands in for it.

pick-add-folder = Add a folder
pick-add-files = Add files
pick-open = Open an archive
pick-save-in = Save the archive in
pick-folder-for-archives = Folder for new archives
pick-folder-for-extracting = Folder for extracted files
pick-extract-to = Extract to
pick-save-as = Save the archive as
pick-save-copy = Save the file as
pick-filter-archives = Archives
pick-filter-all = All files
pick-no-dialog = This desktop has no file dialog. Install xdg-desktop-portal or zenity to get one, or type the path here.
pick-path-field = Path
pick-replace-title = Replace “{ $name }”?
pick-replace-text = The file that is there will be lost.
pick-replace = Replace

## Files that are handed to other programs.

handover-nothing = Nothing is selected.
handover-extracting = Extracting…
handover-copied = { $count ->
    [one] { $count } item copied. Paste into a folder while Packhorse is open.
   *[other] { $count } items copied. Paste into a folder while Packhorse is open.
}
handover-program-title = “{ $name }” is a program or script
handover-program-text = Opening it may run it, and it could then do anything that you can. Go on only if you trust where it came from.
handover-program-open = Open it anyway
handover-edited = { $name } was changed. Save { $archive } to keep that.
handover-unsaved-title = “{ $name }” was changed
handover-unsaved-text = Your changes cannot go back into { $archive }, and are lost when Packhorse closes. Save the file somewhere else to keep them.
handover-new-title = “{ $name }” is in a temporary folder
handover-new-text = It was saved beside { $name }, and is lost when Packhorse closes. Add it to the archive or save it somewhere else to keep it.
handover-new-add = Add to the archive
handover-new-discard = Discard it
handover-save-copy = Save a copy…
handover-not-now = Not now
handover-saved-copy = Saved as { $path }

## Dragging out of the window.

drag-unsupported = This desktop takes no drags from Packhorse. Use Extract or Show in folder instead.
drag-too-early = Not dropped, since it was not ready in time

## The menu of Windows Explorer.

explorer-menu = Explorer’s menu
