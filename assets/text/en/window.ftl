### The window's commands, tabs and start screen, and the buttons that many parts share.
###
### A label that ends in “…” leads to a dialog. A size or a time arrives as finished text, and a $count as a number.

## Commands, as menus, buttons and the list of shortcuts show them.

command-compress-or-extract = Compress or extract
command-add-files = Add files…
command-add-folder = Add folder…
command-open = Open archive…
command-extract-to = Extract to…
command-extract-selection = Extract selection
command-extract-selection-to = Extract selection to…
command-test = Test
command-convert = Convert…
command-compress-instead = Compress it instead
command-open-entry = Open with default app
command-show-in-folder = Show in folder
command-copy = Copy
command-new-folder = New folder…
command-rename = Rename…
command-move-to = Move to folder…
command-remove = Remove
command-clear = Remove all
command-undo = Undo
command-redo = Redo
command-save = Save
command-save-as = Save as…
command-discard = Discard
command-reload = Reload
command-select-all = Select all
command-find = Search
command-toggle-map = List or map
command-toggle-preview = Show or hide the preview
command-compare = Compare formats…
command-next-tab = Next tab
command-previous-tab = Previous tab
command-close-tab = Close tab
command-preferences = Preferences…
command-shortcuts = Keyboard shortcuts
command-about = About Packhorse
command-quit = Quit

## Shared by many parts.

button-ok = OK
button-cancel = Cancel
button-close = Close
button-see-why = See why
button-discard-changes = Discard the changes
button-enter-password = Enter the password…
window-more-below = More below
window-working-it-out = Working it out…
window-items = { $count ->
    [one] { $count } item
   *[other] { $count } items
}
window-selected = { $count } selected
# An estimate.
window-about-size = ≈ { $size }
# Ends a sentence that is also shown without its full stop.
window-sentence = { $text }.
window-list-separator = { ", " }

## Fields for a password.

password-field = Password
password-repeat-field = Repeat the password
password-show = Show
password-hide = Hide

## The bar of tabs.

tabs-draft = New archive
tabs-menu = Menu
tabs-open = Open…
tabs-all = All { $count }
tabs-all-tip = List the open archives
tabs-not-saved = not saved
tabs-close = Close { $archive }

## The start screen. Each hint goes on from its headline.

start-drop-headline = Drop files to compress them
start-drop-hint = or drop an archive to look inside and extract it
start-add-headline = Add files to compress them
start-add-hint = or open an archive to look inside and extract it
start-recent = Recent

## Quitting.

quit-title = { $count ->
    [1] A job has not finished
   *[other] { $count } jobs have not finished
}
quit-text = If you quit now, no half-written file stays behind, and your originals are not touched.
quit-text-while-saving = { quit-text } The changes to { $archive } are lost.
quit-keep-working = Keep working
quit-stop = Stop and quit

## When there is no window.

window-no-display = The window cannot be shown: there is no display to open it on. { -commands-still-work }
window-no-opengl = The window cannot be shown: OpenGL could not be started. { -commands-still-work }
window-crashed = The window cannot be shown: a system library that it needs is missing, or it met a fault of its own (RUST_BACKTRACE=1 shows which). { -commands-still-work }
-commands-still-work = The commands still work; see packhorse --help.

## Keys, as they are printed on this language's keyboards.

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = Page up
key-page-down = Page down
key-delete = Delete

## These are shown in English, when the language itself cannot be.

language-no-font-title = Packhorse is shown in English
language-no-font = This computer has no font for your language ({ $language }). Install one, such as Noto Sans CJK, and start Packhorse again.
