### The tab of the new archive.

## Around the list.

draft-add = Add
draft-looking = Looking through the folders…
draft-needs-container = { $chosen } cannot hold a folder, so this will be a { $format }
draft-use-format = Use { $format }
draft-unreadable = { $count ->
    [one] { $count } item cannot be included
   *[other] { $count } items cannot be included
}
draft-unreadable-title = These cannot be included
draft-windows-names = { $count ->
    [one] { $count } name will not work on Windows
   *[other] { $count } names will not work on Windows
}
draft-windows-names-show = Show
draft-windows-names-shown = Names that will not work on Windows. Point at one to see why.
draft-scanning-count = { $count ->
    [one] Scanning… { $count } item so far
   *[other] Scanning… { $count } items so far
}
draft-system-files-included = system files included
draft-system-files-leave-out = Leave out
draft-system-files-include = Include
draft-undo-removal = Undo removal

## The estimate. Its figure stands below “becomes”.

draft-scanning = Scanning…
draft-becomes = { $size } becomes
draft-becomes-roughly = { $size } becomes roughly
draft-refining = Refining…
draft-larger = { $size } larger than the files
draft-hardly-shrinks = Already compressed: little to gain
draft-copies = { $size } are copies of other files; { $format } would store them once.
draft-switch-format = Switch to { $format }

## A size that the archive must fit in.

fit-menu = Must fit in…
fit-mail = { $size }, for e-mail
fit-strict-mail = { $size }, for stricter e-mail
fit-stick = { $size }, for a FAT32 stick
fit-other = Another size…
fit-field = Size to fit in
fit-field-hint = Such as 100 MB
fit-remove = Remove the size limit
fit-parts = Each of about { $count } parts will fit
fit-at-level = Too large at this level, so { $level } will be used
fit-spare = Will fit, with { $size } to spare
fit-barely = Should only just fit
fit-not = Will not fit: ≈ { $size } too large
fit-each = Each archive will fit
fit-not-each = Not every archive will fit
fit-pictures = Will fit, with the pictures as large as it allows
fit-offer-pictures = Smaller pictures
# Under the link above.
fit-offer-pictures-size = would give ≈ { $size }
fit-offer-mail = Too large for most e-mail
fit-offer-mail-link = Make it fit in { $size }

## The ways to make it fit, and those that have been taken.

remedies-looking = Looking for ways to fit it in { $limit }…
remedies-over = { $size } is over { $limit }. Choose what to do:
remedies-close = It is very close to { $limit }. To be sure:
remedies-nothing-works = Nothing makes this fit in { $limit }
remedies-awaited-pictures = Trying smaller pictures…
remedies-series = Several archives, each opens alone
remedies-series-line = Nothing is lost. Send them one at a time.
remedies-series-names = { $first } and so on. Send them one at a time.
remedies-split = One archive, split into parts of { $size }
remedies-split-line = The recipient needs all of them, and a program that joins them.
remedies-pictures-offer-line = Some detail is lost. Your originals stay as they are.
remedies-pictures-taken = { $count ->
    [one] Reducing { $count } picture to { $size }
   *[other] Reducing { $count } pictures to { $size }
}
remedies-pictures-if-needed = Smaller pictures, only if they are needed
remedies-pictures-line = The copies lose their location. Your originals stay as they are.
remedies-pictures-line-with-location = The copies show where they were taken. Your originals stay.
remedies-pictures-fit = To fit
remedies-keep-location = Keep location
remedies-compare = Compare…
remedies-show-files = Show
remedies-files-shown = The files that would be left out
remedies-left-out = { $count ->
    [one] { $count } file is left out
   *[other] { $count } files are left out
}
remedies-format-changed = The format is now { $format }
remedies-undo = Undo
# For screen readers.
remedies-undo-named = Undo: { $remedy }

## Where it is saved.

draft-save-as = Save as
draft-name-field = Name of the archive
draft-one-each = One .{ $extension } each
draft-beside-each = Beside each
draft-folder = Choose the folder
draft-folder-tip =
    { $path }
    Click to choose another folder
draft-compress = Compress
# The name of an archive whose files give it none.
draft-fallback-name = Archive

## Options, some of which Convert and Preferences share.

options-more-formats = More
options-more = Password, split and more
options-each = One archive for each item
options-trash = Move the originals to the trash
options-trash-tip = Only after the archive has been checked and saved
options-no-trash = With smaller pictures, the originals never go to the trash.
options-no-password = For a password, choose zip or 7z.
options-hide-names = Hide the names too
options-password-hides-names = AES-256. It opens with 7-Zip, Keka or Packhorse, but not with Windows or macOS alone. A lost password cannot be recovered.
options-password-shows-names = AES-256. Windows’ built-in extractor cannot open it, and the names stay visible. A lost password cannot be recovered.
options-parts-field = Size of each part
options-parts-hint = Split into parts of, say, 25 MB
options-parts-advice = Send all the parts. None of them opens alone.
options-ppmd = PPMd, for text
options-needs-password-and-parts = Needs the password, all the parts, and 7-Zip or Keka
options-needs-parts = Needs all the parts, and 7-Zip, Keka or Packhorse
options-needs-password = Opens with the password in 7-Zip, Keka and others

## What has to be put right first.

options-parts-need-unit = Give the size of the parts with a unit, such as 25 MB
options-password-impossible = { $format } cannot have a password. Choose zip or 7z, or clear it
options-password-not-repeated = Type the password a second time
options-passwords-differ = The two passwords are not the same
options-name-has-slash = A name cannot contain a slash

## The options that are on, listed above Compress.

in-use-exclusions = Without { $patterns }
in-use-password = Password
in-use-visible-names = Names stay visible
in-use-parts = Parts of { $size }
in-use-limit = Must fit in { $size }
in-use-series = Several archives
in-use-pictures = Smaller pictures
in-use-each = One archive each
in-use-trash = Originals go to the trash
in-use-system-files = System files included

## Exclusions and presets.

options-exclude-hint = Leave out, such as *.tmp, Drafts
options-exclude-field = Names to leave out
preset-name-hint = Save as a preset named…
preset-name-field = Name of the preset
preset-save = Save preset
preset-replace = Replace preset
preset-saved = Saved the preset “{ $name }”
