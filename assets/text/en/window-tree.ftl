### The list, the map and the preview, which the new archive and open ones share.

## The list.

tree-files = Files
tree-list = List
tree-map = Map
tree-column-name = Name
tree-column-size = Size
tree-column-packed = Packed
# How much smaller a file gets.
tree-column-saved = Saved
tree-column-modified = Modified
tree-sort-by-name = Sort by name
tree-sort-by-size = Sort by size
tree-sort-by-packed = Sort by packed
tree-sort-by-saved = Sort by saved
tree-sort-by-modified = Sort by modified
tree-percent = { $percent }%
tree-packed = packed { $size }
# Stands in for the name of an entry that has none.
tree-unnamed = unnamed

## What a change that is not yet saved does to a row.

tree-added = added
tree-edited = edited
tree-renamed = renamed
tree-moved = moved
tree-removed = removed

## Searching.

tree-search-field = Search
tree-searching = Searching…
tree-found = { $count ->
    [one] { $count } item found
   *[other] { $count } items found
}
tree-nothing-found = Nothing matches
tree-clear-search = Clear search
tree-show-everything = Show everything

## Beside the pointer, while rows are dragged.

tree-move-one-to-top = Move { $name } to the top
tree-move-one-into = Move { $name } into { $folder }
tree-move-several-to-top = Move { $count } items to the top
tree-move-several-into = Move { $count } items into { $folder }

## The map.

map-area-packed = Area: packed size
map-area-original = Area: original size
map-top = Everything
map-empty = Nothing here takes any space
map-smaller-items = Smaller items
map-tile = { $name } in the map
map-legend = Saved:
map-legend-under = under { $percent }%
map-legend-between = { $from }–{ $to }%
map-legend-from = { $percent }% or more

## The preview.

preview-select = Select a file to look inside it
preview-outdated = Reload to look inside the files
preview-removed = This goes when you save
preview-folder = { $count ->
    [one] Folder · { $count } file
   *[other] Folder · { $count } files
}
preview-reading = Reading…
preview-empty = The file is empty
preview-bad-picture = This picture is too large to preview, or damaged
preview-unknown-kind = No preview for this kind of file
preview-cut-short = Only the beginning is shown.
preview-link = A link to { $target }
preview-text = Text
preview-picture = Picture, { $width } × { $height }
preview-picture-name = Preview of the picture
preview-bytes = { $count } bytes
preview-encrypted = Encrypted
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Executable
preview-open-in-tab = Open in a new tab
preview-hide = Hide the preview
