### Dialogs.

## Preferences.

preferences-title = Preferences
preferences-language = Language
preferences-appearance = Appearance
preferences-like-system = Like the system
preferences-light = Light
preferences-dark = Dark
preferences-preview = Preview the selected file
preferences-notify = Notify me when a long job ends in the background
preferences-explorer = Show Packhorse in Explorer’s menu
preferences-new-archives = New archives start as
preferences-extracting = Extracting
preferences-beside-originals = Save beside the originals
preferences-beside-archive = Extract beside the archive
preferences-in-folder = Always in { $folder }
preferences-choose-folder = Choose folder…
preferences-show-extracted = Open the folder afterwards
preferences-at-once = Extract at once when an archive is opened from the file manager
preferences-at-once-tip = To look inside an archive, drop it on Packhorse’s window
preferences-presets = Presets
preferences-remove-preset = Remove the preset { $name }
preferences-passwords = Remembered passwords
# It stands beside an archive's name, and must not read as if it removed the archive.
preferences-forget = Forget
preferences-forget-password = Forget the password of { $name }
preferences-keyring-locked = Remembered passwords cannot be listed. The system’s keyring may be locked.
preferences-not-forgotten = The system’s keyring still holds the password of { $name }.
preferences-trash = Move the archive to the trash afterwards
preferences-trash-tip = Only when all of it has been extracted, checked and saved
preferences-companions = Keep the companion files of macOS (__MACOSX, ._*)
preferences-outside-links = Allow links that point outside the destination
preferences-outside-links-tip = Only for archives from someone you trust
preferences-forget-recent = Forget recent archives

## The list of shortcuts. Each deed is followed by its keys.

shortcuts-title = Keyboard shortcuts
shortcuts-move = Move in the list
shortcuts-move-keys = Arrows, Home, End, Page up, Page down
shortcuts-range = Select a range
shortcuts-range-keys = Shift and an arrow
shortcuts-toggle = Select or unselect
shortcuts-toggle-keys = Space
shortcuts-open = Open a file or folder
shortcuts-open-keys = Enter
shortcuts-menu = Menu for the selection
shortcuts-menu-keys = Shift+F10
shortcuts-up = Up in the map
shortcuts-up-keys = Backspace
shortcuts-next = Next control
shortcuts-next-keys = Tab

## About.

about-title = Packhorse { $version }
about-description = A desktop archiver that tells you the size before you compress and checks what it writes.
about-formats = It makes { $writable }, and also opens { $readable }.
about-licence = Free software under the MIT or Apache 2.0 licence. The Inter typeface is under the SIL Open Font License.

## Comparing formats.

compare-title = Compare formats
compare-lead = Estimated size and time for { $size }. Click a row to choose it. A pale bar is only a rough guess.
compare-lead-refining = Estimated size and time for { $size }. Click a row to choose it. Still refining…
compare-format = Format
compare-level = Level
compare-size = Archive size
compare-time = Time to make it
compare-row = { $format } { $level }

## Converting.

convert-title = Convert
convert-drop-password = Remove or change the password
convert-loses-password = { $format } cannot keep the password. Choose zip or 7z, or remove it
convert-keeps-changes = The copy opens in this tab, with your changes still waiting for Save.
convert-save-as = Save beside the original as
convert-name-field = Name of the new archive
convert-button = Convert

## Asking for a name.

new-folder-title = New folder
# The name that is suggested.
new-folder-name = New folder
new-folder-at-top = At the top
new-folder-in = In { $folder }
new-folder-field = Name of the folder
new-folder-button = Make folder
rename-title = Rename
rename-field = New name
rename-button = Rename
move-title = Move to folder
move-lead = Such as Reports/2024, or nothing for the top
move-field = Folder
move-button = Move
move-no-such-folder = There is no such folder.
move-into-itself = A folder cannot go into itself.
naming-empty = Type a name.
naming-only-dots = A name cannot be only dots.
naming-has-slash = A name cannot contain a slash.
naming-taken = That name is taken in this folder.
naming-in-draft = Your files on the disk stay as they are.
naming-in-archive = The archive changes when you save.

## A picture beside its smaller copy.

before-after-title = Smaller pictures, { $size }
before-after-number = { $number } of { $count }
before-after-previous = Previous
before-after-next = Next
before-after-facts = { $width } × { $height } · { $size }
before-after-original = Original · { $facts }
before-after-copy = Smaller copy · { $facts }
before-after-view = The original and its smaller copy
before-after-scale-copy = Copy at 100%
before-after-scale-original = Original at 100%
before-after-hint = Drag to look around.

## What a job asks.

unlock-title = Enter the password
unlock-text = { $archive } is protected.
unlock-remember = Remember this password
unlock-not-remembered-title = The password was not remembered
unlock-not-remembered = It opened “{ $archive }”, but the system’s keyring did not take it.
unlock-wrong = That password is wrong. Try again.
unlock-button = Unlock
clash-title = “{ $name }” is already there
clash-folder = In { $folder }
clash-existing = The one that is there: { $details }
clash-incoming = The new one: { $details }
clash-for-all = Do the same for all
clash-keep-both = Keep both
clash-skip = Skip
clash-replace = Replace
clash-stop = Stop

## A list of problems and notes.

findings-copy = Copy the list
