archive-opening = Abriendo…
archive-empty = Este archivo comprimido está vacío
archive-try-again = Reintentar
archive-extract = Extraer
archive-edit-menu = Editar
archive-add-menu = Añadir…
archive-files-so-far = { $count ->
    [one] { $count } archivo por ahora · { $percent } % leído
   *[other] { $count } archivos por ahora · { $percent } % leído
}
archive-packed-into = { $size } comprimidos en { $packed }
archive-names = Nombres
archive-names-in = Nombres: { $encoding }
archive-names-detected = Nombres: { $encoding } (detectado)
archive-names-tip = Si los nombres se ven mal, pruebe otra codificación.
archive-names-detect = Detectar

archive-several-open = Hay { $count } archivos comprimidos abiertos
archive-series = { $count } archivos comprimidos de una misma serie
archive-one-of-series = Es uno de los { $count } archivos de una misma serie
archive-extract-all = Extraer todo
archive-extract-all-together = Extraer todo en una carpeta
archive-changed = Otro programa ha modificado este archivo
archive-trashed = Este archivo se extrajo y ahora está en la papelera
archive-gone = Este archivo se ha movido o eliminado
archive-damaged = { $headline }. Se puede extraer lo que queda.
archive-comment = Comentario: { $line }
archive-comment-read = Leer
archive-comment-title = Comentario
archive-goes-to-folder = Se extrae en { $folder }
archive-goes-to-trash = Tras extraer, va a la papelera
archive-outside-links = Los enlaces pueden apuntar fuera
archive-format = Formato: { $format }
archive-encrypted = con contraseña
archive-solid = sus archivos están comprimidos juntos
archive-companions = { $count ->
    [one] { $count } archivo auxiliar de macOS oculto
   *[other] { $count } archivos auxiliares de macOS ocultos
}
archive-companions-show = Mostrarlos

changes-count = { $count ->
    [one] { $count } cambio
   *[other] { $count } cambios
}
changes-saving = { $count ->
    [one] Guardando { $count } cambio…
   *[other] Guardando { $count } cambios…
}
changes-estimate = de { $before } a ≈ { $after }
changes-refused = este archivo no admite cambios
changes-discarded = Cambios descartados. Deshacer los recupera.
changes-dropped-title = { $count ->
    [one] No se pudo conservar { $count } cambio
   *[other] No se pudieron conservar { $count } cambios
}
changes-dropped-text = { $archive } ya no está como estaba. La lista muestra los cambios que quedan.
changes-unreadable-title = No se pueden añadir estos elementos
changes-not-saved-title = No se guardó { $archive }
changes-not-saved-text = Sus cambios siguen aquí.
changes-leave-title = ¿Guardar los cambios en { $archive }?
changes-leave-text = Si no lo hace, se perderán.
changes-save-first-title = ¿Guardar primero los cambios?
changes-save-first-text = { $archive } aún no contiene sus cambios, así que no obtendría lo que muestra la lista.
changes-reload-title = ¿Recargar primero el archivo?
changes-reload-text = Otro programa ha modificado { $archive }, así que esta lista está desactualizada.
