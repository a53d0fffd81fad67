tree-files = Archivos
tree-list = Lista
tree-map = Mapa
tree-column-name = Nombre
tree-column-size = Tamaño
tree-column-packed = Compr.
tree-column-saved = Ahorro
tree-column-modified = Modificado
tree-sort-by-name = Ordenar por nombre
tree-sort-by-size = Ordenar por tamaño
tree-sort-by-packed = Ordenar por tamaño comprimido
tree-sort-by-saved = Ordenar por ahorro
tree-sort-by-modified = Ordenar por fecha de modificación
tree-percent = { $percent } %
tree-packed = comprimido { $size }
tree-unnamed = sin nombre

tree-added = añadido
tree-edited = editado
tree-renamed = renombrado
tree-moved = movido
tree-removed = quitado

tree-search-field = Buscar
tree-searching = Buscando…
tree-found = { $count ->
    [one] { $count } elemento encontrado
   *[other] { $count } elementos encontrados
}
tree-nothing-found = No hay coincidencias
tree-clear-search = Borrar búsqueda
tree-show-everything = Mostrar todo

tree-move-one-to-top = Mover { $name } al nivel superior
tree-move-one-into = Mover { $name } a { $folder }
tree-move-several-to-top = Mover { $count } elementos al nivel superior
tree-move-several-into = Mover { $count } elementos a { $folder }

map-area-packed = Área: tamaño comprimido
map-area-original = Área: tamaño original
map-top = Todo
map-empty = Aquí nada ocupa espacio
map-smaller-items = Elementos menores
map-tile = { $name } en el mapa
map-legend = Ahorro:
map-legend-under = menos de { $percent } %
map-legend-between = { $from }–{ $to } %
map-legend-from = { $percent } % o más

preview-select = Seleccione un archivo para ver su contenido
preview-outdated = Recargue para ver el contenido de los archivos
preview-removed = Se quitará al guardar
preview-folder = { $count ->
    [one] Carpeta · { $count } archivo
   *[other] Carpeta · { $count } archivos
}
preview-reading = Leyendo…
preview-empty = El archivo está vacío
preview-bad-picture = Esta imagen es demasiado grande para la vista previa o está dañada
preview-unknown-kind = No hay vista previa para este tipo de archivo
preview-cut-short = Solo se muestra el principio.
preview-link = Enlace a { $target }
preview-text = Texto
preview-picture = Imagen, { $width } × { $height }
preview-picture-name = Vista previa de la imagen
preview-bytes = { $count ->
    [one] { $count } byte
   *[other] { $count } bytes
}
preview-encrypted = Cifrado
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Ejecutable
preview-open-in-tab = Abrir en otra pestaña
preview-hide = Ocultar la vista previa
