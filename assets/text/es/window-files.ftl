drop-to-open = Suelte para ver el contenido
drop-to-draft = Suelte para añadir al nuevo archivo
drop-file-into-folder = { $name }, a la carpeta { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } elemento, a la carpeta { $folder }
   *[other] { $count } elementos, a la carpeta { $folder }
}
drop-add-to = Añadir a { $archive }
drop-open = Abrir
drop-open-detail = En su propia pestaña
drop-new-archive = Nuevo archivo
drop-waiting-archive = Añadir al nuevo archivo
drop-new-archive-detail = { $archive } no cambia
drop-target = { $headline }. { $detail }
drop-where-file = ¿Dónde quiere poner { $name }?
drop-where-items = { $count ->
    [one] ¿Dónde quiere poner { $count } elemento?
   *[other] ¿Dónde quiere poner { $count } elementos?
}
drop-where-text = Lo que se añada a { $archive } queda pendiente hasta que guarde.
drop-pasted-name = Datos pegados

partial-mark = incompleto

pick-add-folder = Añadir una carpeta
pick-add-files = Añadir archivos
pick-open = Abrir un archivo comprimido
pick-save-in = Guardar el archivo comprimido en
pick-folder-for-archives = Carpeta para los nuevos archivos comprimidos
pick-folder-for-extracting = Carpeta para los archivos extraídos
pick-extract-to = Extraer en
pick-save-as = Guardar el archivo comprimido como
pick-save-copy = Guardar el archivo como
pick-filter-archives = Archivos comprimidos
pick-filter-all = Todos los archivos
pick-no-dialog = Este escritorio no tiene selector de archivos. Instale xdg-desktop-portal o zenity para tener uno, o escriba aquí la ruta.
pick-path-field = Ruta
pick-replace-title = ¿Reemplazar «{ $name }»?
pick-replace-text = Se perderá el archivo existente.
pick-replace = Reemplazar

handover-nothing = No hay nada seleccionado.
handover-extracting = Extrayendo…
handover-copied = { $count ->
    [one] { $count } elemento copiado. Péguelo en una carpeta mientras Packhorse esté abierto.
   *[other] { $count } elementos copiados. Péguelos en una carpeta mientras Packhorse esté abierto.
}
handover-program-title = «{ $name }» es un programa o un script
handover-program-text = Al abrirlo puede ejecutarse, y entonces podría hacer todo lo que usted puede hacer. Continúe solo si confía en su procedencia.
handover-program-open = Abrir igualmente
handover-edited = Se modificó { $name }. Guarde { $archive } para conservar el cambio.
handover-unsaved-title = Se modificó «{ $name }»
handover-unsaved-text = Sus cambios no se pueden guardar en { $archive } y se perderán al cerrar Packhorse. Guarde el archivo en otro lugar para conservarlos.
handover-new-title = «{ $name }» está en una carpeta temporal
handover-new-text = Se guardó junto a { $name } y se perderá al cerrar Packhorse. Para conservarlo, añádalo al archivo comprimido o guárdelo en otro lugar.
handover-new-add = Añadir al archivo
handover-new-discard = Descartarlo
handover-save-copy = Guardar copia…
handover-not-now = Ahora no
handover-saved-copy = Guardado como { $path }

drag-unsupported = Este escritorio no permite arrastrar desde Packhorse. Use Extraer o Ver en carpeta.
drag-too-early = No se soltó porque no estuvo listo a tiempo

explorer-menu = Menú del Explorador
