### The tab of an open archive.

## Its head and tools.

archive-opening = Opening…
archive-empty = This archive is empty
archive-try-again = Try again
archive-extract = Extract
archive-edit-menu = Edit
archive-add-menu = Add…
archive-files-so-far = { $count ->
    [one] { $count } file so far · { $percent }% read
   *[other] { $count } files so far · { $percent }% read
}
archive-packed-into = { $size } packed into { $packed }
archive-names = Names
archive-names-in = Names: { $encoding }
archive-names-detected = Names: { $encoding } (detected)
archive-names-tip = If the names look garbled, try another.
archive-names-detect = Detect

## Under its list.

archive-several-open = { $count } archives are open
archive-series = { $count } archives that belong together
archive-one-of-series = This is one of { $count } archives that belong together
archive-extract-all = Extract all
archive-extract-all-together = Extract all into one folder
archive-changed = Another program has changed this archive
archive-trashed = This archive was extracted and is now in the trash
archive-gone = This archive has been moved or deleted
archive-damaged = { $headline }. What is left of it can be extracted.
archive-comment = Comment: { $line }
archive-comment-read = Read
archive-comment-title = Comment
archive-goes-to-folder = Extract saves in { $folder }
archive-goes-to-trash = Extract moves it to the trash
archive-outside-links = Links may point outside
archive-format = Format: { $format }
archive-encrypted = has a password
archive-solid = its files are packed together
archive-companions = { $count ->
    [one] { $count } companion file of macOS hidden
   *[other] { $count } companion files of macOS hidden
}
archive-companions-show = Show them

## Changes that wait for Save.

changes-count = { $count ->
    [one] { $count } change
   *[other] { $count } changes
}
changes-saving = { $count ->
    [one] Saving { $count } change…
   *[other] Saving { $count } changes…
}
changes-estimate = { $before } becomes ≈ { $after }
changes-refused = this file cannot take them
changes-discarded = Changes discarded. Undo brings them back.
changes-dropped-title = { $count ->
    [one] { $count } change could not be kept
   *[other] { $count } changes could not be kept
}
changes-dropped-text = { $archive } is no longer as it was. The list shows the changes that are left.
changes-unreadable-title = These cannot be added
changes-not-saved-title = { $archive } was not saved
changes-not-saved-text = Your changes are still here.
changes-leave-title = Save the changes to { $archive }?
changes-leave-text = If you do not, they are lost.
changes-save-first-title = Save the changes first?
changes-save-first-text = { $archive } does not hold your changes yet, so you would not get what is listed.
changes-reload-title = Reload the archive first?
changes-reload-text = Another program has changed { $archive }, so this list is out of date.
