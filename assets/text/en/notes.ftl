### What is worth knowing about a job. A note without a capital follows the name of its file and a colon.

## Notes.

note-empty = The archive is empty.
note-no-checksums = It has no checksums for some or all of its content, so there only its structure could be checked.
note-listed-twice = listed more than once in the archive’s index, and taken once
note-found-elsewhere = found elsewhere than the archive’s index says
note-nothing-excluded = Nothing matches “{ $pattern }”, so it left nothing out.
note-other-case = “{ $pattern }” matches only with other capitals, and was taken to mean that.
note-system-files = { $summary }.
note-companions = { $count ->
    [one] { $count } companion file of macOS (__MACOSX, ._*) left out.
   *[other] { $count } companion files of macOS (__MACOSX, ._*) left out.
}
note-mail-text = The mail’s text was left out. Give --only { $name } for it, or --only '*' for everything.
note-older-versions = { $count ->
    [one] { $count } older version was replaced by a later one of the same name, and left out.
   *[other] { $count } older versions were replaced by later ones of the same name, and left out.
}
note-no-content = left out: it has no content of its own
note-names-read-the-same = numbered, because another stored name reads the same
note-already-there = skipped, because it is already there
note-replaced = replaced
note-put-inside = its path led outside the destination, so it was put inside
note-unfit-for-windows = will not work on Windows: { $why }
note-extracted-so-far = { $count ->
    [one] { $count } file had been extracted by then.
   *[other] { $count } files had been extracted by then.
}
note-recovered-unchecked = The files that were recovered could not be checked: the archive has one checksum for all of them.
note-hard-links = { $count ->
    [one] { $format } cannot hold hard links: { $count } file stored in full.
   *[other] { $format } cannot hold hard links: { $count } files stored in full.
}
note-folders-lost = { $format } holds no folders, so only the file was kept.
note-comment-lost = The archive’s comment was left out.
note-date-lost = its date was left out: gzip holds only 1970 to 2106
note-password-kept = The new archive has the same password.
note-password-removed = The new archive has no password.
note-names-visible = A zip cannot hide the names of its files.
note-long-password = 7-Zip will not open this zip, because its password is longer than { $limit } bytes.
note-mimetype-not-encrypted = not encrypted, because programs recognise the document by it
note-signature-voided = It was signed, and this change makes the signature invalid. Sign it again.
note-copied-unreadable = { $count ->
    [one] { $count } item could not be read before the change either. It was copied as it is.
   *[other] { $count } items could not be read before the change either. They were copied as they are.
}
note-method-changed = Files that were packed together with a changed one have another method now: Packhorse cannot write { $method }.
note-mimetype-gone = without it, programs may no longer recognise the document
note-weak-cipher = The new files have the archive’s own encryption, ZipCrypto, which is easy to break. Convert the archive to get AES.
note-more-open-than-added = The archive can be read by people who cannot read what was added to it.
note-password-unused = The password was not used: the archive has none, and got none.
note-archive-kept = kept, because { $why }
note-originals-kept = The originals were kept, because not everything is safely in the archive.
note-partly-kept = what changed meanwhile or is not in the archive was kept
note-link-kept = it is a link, so neither it nor what it points to went to the trash
note-old-archive-kept = not replaced, because it may hold files that could not be read this time; the new archive has a number
note-system-files-summary = { $count ->
    [one] { $count } system file left out ({ $examples })
   *[other] { $count } system files left out ({ $examples })
}

## Oddities of an archive that are no damage.

note-bytes-before = The archive lies inside another file: the { $size } before it were ignored.
note-bytes-between = It holds { $size } that belong to none of its files, which were ignored.
note-bytes-after = Stray bytes after the end of the archive were ignored.
note-no-end-mark = It has no end mark, so a cut at certain places would go unnoticed.
note-ends-in-zeros = It ends in a long run of zeros, so the download may be unfinished and files may be missing or incomplete.
note-deletion-marks = { $count ->
    [one] It marks { $count } item for deletion. Nothing was deleted.
   *[other] It marks { $count } items for deletion. Nothing was deleted.
}
note-for-installing = This is an installer. Extracting its files does not install them.
note-for-booting = A computer can start from this image, but not from the files extracted from it.
note-for-running = This is a program. The files inside it may not run on their own.
note-for-message = This is part of a mail. Only its text and attachments are extracted.
note-for-disk = The image holds more than these files, such as other volumes or Mac details, which are not extracted.
note-open-series = Archives found: { $count }. They do not show whether that is all of them, so ask the sender if you are unsure.
note-for-mac = Some of its files have Mac resource forks, which are not extracted.
note-unfinished = The program that wrote it did not finish, but its list of files was found.

## An entry got another name on the disk.

note-saved-unfit = saved as “{ $name }”, because this disk cannot hold its name
note-saved-taken = saved as “{ $name }”, because its name was taken
note-saved-twice = saved as “{ $name }”, because the archive has two items of this name
note-saved-not-a-folder = saved as “{ $name }”, because a file or link has its name
note-saved-incomplete = saved as “{ $name }”, as far as it could be read

## A file got another name in the archive.

note-stored-not-unicode = stored as “{ $name }”, because its name is not valid Unicode
note-stored-taken = stored as “{ $name }”, because its name was taken
note-stored-twice = stored as “{ $name }”, because another item has its name

## What a converted archive lacks.

note-lost-owners = { $count ->
    [one] The new archive does not keep the owners of { $count } item.
   *[other] The new archive does not keep the owners of { $count } items.
}
note-lost-special-bits = { $count ->
    [one] The new archive does not keep the setuid, setgid or sticky bits of { $count } item.
   *[other] The new archive does not keep the setuid, setgid or sticky bits of { $count } items.
}
note-lost-attributes = { $count ->
    [one] The new archive does not keep the extended attributes of { $count } item.
   *[other] The new archive does not keep the extended attributes of { $count } items.
}
note-lost-comments = { $count ->
    [one] The new archive does not keep the comments of { $count } item.
   *[other] The new archive does not keep the comments of { $count } items.
}

## Why Windows cannot use a name.

windows-objection-character = Windows does not allow < > : " \ | ? * in a name
windows-objection-ending = Windows does not allow a dot or space at the end of a name
windows-objection-reserved = Windows reserves this name
windows-objection-capitals = Windows takes it for another name here that differs only in capitals
windows-objection-too-long = its path is too long for many Windows programs
