note-empty = El archivo comprimido está vacío.
note-no-checksums = Faltan sumas de comprobación para todo su contenido o parte de él; ahí solo se pudo comprobar la estructura.
note-listed-twice = aparece varias veces en el índice del archivo comprimido y se tomó una sola vez
note-found-elsewhere = no estaba donde indica el índice del archivo comprimido, sino en otro lugar
note-nothing-excluded = Nada coincide con «{ $pattern }», así que no excluyó nada.
note-other-case = «{ $pattern }» solo coincide si se cambian mayúsculas y minúsculas, y así se interpretó.
note-system-files = { $summary }.
note-companions = { $count ->
    [one] Se excluyó { $count } archivo auxiliar de macOS (__MACOSX, ._*).
   *[other] Se excluyeron { $count } archivos auxiliares de macOS (__MACOSX, ._*).
}
note-mail-text = Se excluyó el texto del correo. Use --only { $name } para obtenerlo, o --only '*' para obtenerlo todo.
note-older-versions = { $count ->
    [one] Se excluyó { $count } versión anterior, reemplazada por otra más reciente del mismo nombre.
   *[other] Se excluyeron { $count } versiones anteriores, reemplazadas por otras más recientes del mismo nombre.
}
note-no-content = se excluyó: no tiene contenido propio
note-names-read-the-same = se numeró porque otro nombre guardado se lee igual
note-already-there = se omitió porque ya existe
note-replaced = se reemplazó
note-put-inside = su ruta llevaba fuera del destino, así que se puso dentro
note-unfit-for-windows = no funcionará en Windows: { $why }
note-extracted-so-far = { $count ->
    [one] Hasta entonces se había extraído { $count } archivo.
   *[other] Hasta entonces se habían extraído { $count } archivos.
}
note-recovered-unchecked = No se pudieron verificar los archivos recuperados: hay una sola suma de comprobación para todos.
note-hard-links = { $count ->
    [one] { $format } no admite enlaces físicos: se guardó { $count } archivo por completo.
   *[other] { $format } no admite enlaces físicos: se guardaron { $count } archivos por completo.
}
note-folders-lost = { $format } no admite carpetas, así que solo se conservó el archivo.
note-comment-lost = Se excluyó el comentario del archivo comprimido.
note-date-lost = no se guardó su fecha: gzip solo admite de 1970 a 2106
note-password-kept = El nuevo archivo comprimido tiene la misma contraseña.
note-password-removed = El nuevo archivo comprimido no tiene contraseña.
note-names-visible = Un zip no puede ocultar los nombres de sus archivos.
note-long-password = 7-Zip no abrirá este zip porque su contraseña supera los { $limit } bytes.
note-mimetype-not-encrypted = no se cifró porque los programas lo usan para reconocer el documento
note-signature-voided = Estaba firmado y este cambio invalida la firma. Vuelva a firmarlo.
note-copied-unreadable = { $count ->
    [one] { $count } elemento tampoco se podía leer antes del cambio. Se copió tal cual.
   *[other] { $count } elementos tampoco se podían leer antes del cambio. Se copiaron tal cual.
}
note-method-changed = Los archivos comprimidos junto con uno modificado usan ahora otro método: Packhorse no puede escribir { $method }.
note-mimetype-gone = sin él, puede que los programas ya no reconozcan el documento
note-weak-cipher = Los archivos nuevos usan el cifrado del propio archivo comprimido, ZipCrypto, que es fácil de romper. Conviértalo para usar AES.
note-more-open-than-added = El archivo comprimido pueden leerlo personas que no tienen permiso para leer lo que se le añadió.
note-password-unused = No se usó la contraseña: el archivo comprimido no tenía ninguna y sigue sin tenerla.
note-archive-kept = se conservó porque { $why }
note-originals-kept = Se conservaron los originales porque no todo está a salvo en el archivo comprimido.
note-partly-kept = se conservó lo que cambió entretanto o no está en el archivo comprimido
note-link-kept = es un enlace, así que ni él ni su destino se movieron a la papelera
note-old-archive-kept = no se reemplazó porque puede contener archivos que esta vez no se pudieron leer; el nuevo lleva un número
note-system-files-summary = { $count ->
    [one] { $count } archivo del sistema excluido ({ $examples })
   *[other] { $count } archivos del sistema excluidos ({ $examples })
}

note-bytes-before = El archivo comprimido está dentro de otro archivo: se ignoró lo que lo precede ({ $size }).
note-bytes-between = Contiene datos ({ $size }) que no son de ninguno de sus archivos y se ignoraron.
note-bytes-after = Se ignoraron unos bytes sobrantes tras el final del archivo comprimido.
note-no-end-mark = No tiene marca de fin, así que un corte en ciertos puntos pasaría inadvertido.
note-ends-in-zeros = Termina en una larga serie de ceros, así que puede que la descarga no haya terminado y que falten archivos o estén incompletos.
note-deletion-marks = { $count ->
    [one] Marca { $count } elemento para eliminar. No se eliminó nada.
   *[other] Marca { $count } elementos para eliminar. No se eliminó nada.
}
note-for-installing = Es un instalador. Extraer sus archivos no los instala.
note-for-booting = Un equipo puede arrancar desde esta imagen, pero no desde los archivos extraídos de ella.
note-for-running = Es un programa. Puede que los archivos que contiene no funcionen por sí solos.
note-for-message = Es parte de un correo. Solo se extraen su texto y sus adjuntos.
note-for-disk = Además de estos archivos, la imagen contiene datos que no se extraen, como otros volúmenes o detalles de Mac.
note-open-series = Archivos comprimidos encontrados: { $count }. No indican si son todos; en caso de duda, pregunte al remitente.
note-for-mac = Algunos de sus archivos tienen bifurcaciones de recursos de Mac, que no se extraen.
note-unfinished = El programa que lo escribió no terminó, pero se encontró su lista de archivos.

note-saved-unfit = se guardó como «{ $name }» porque este disco no admite su nombre
note-saved-taken = se guardó como «{ $name }» porque su nombre ya estaba en uso
note-saved-twice = se guardó como «{ $name }» porque el archivo comprimido tiene dos elementos con este nombre
note-saved-not-a-folder = se guardó como «{ $name }» porque un archivo o enlace tiene su nombre
note-saved-incomplete = se guardó como «{ $name }», hasta donde se pudo leer

note-stored-not-unicode = se almacenó como «{ $name }» porque su nombre no es Unicode válido
note-stored-taken = se almacenó como «{ $name }» porque su nombre ya estaba en uso
note-stored-twice = se almacenó como «{ $name }» porque otro elemento tiene su nombre

note-lost-owners = { $count ->
    [one] El nuevo archivo comprimido no conserva los propietarios de { $count } elemento.
   *[other] El nuevo archivo comprimido no conserva los propietarios de { $count } elementos.
}
note-lost-special-bits = { $count ->
    [one] El nuevo archivo comprimido no conserva los bits setuid, setgid o sticky de { $count } elemento.
   *[other] El nuevo archivo comprimido no conserva los bits setuid, setgid o sticky de { $count } elementos.
}
note-lost-attributes = { $count ->
    [one] El nuevo archivo comprimido no conserva los atributos extendidos de { $count } elemento.
   *[other] El nuevo archivo comprimido no conserva los atributos extendidos de { $count } elementos.
}
note-lost-comments = { $count ->
    [one] El nuevo archivo comprimido no conserva los comentarios de { $count } elemento.
   *[other] El nuevo archivo comprimido no conserva los comentarios de { $count } elementos.
}

windows-objection-character = Windows no permite < > : " \ | ? * en un nombre
windows-objection-ending = Windows no permite un punto o un espacio al final de un nombre
windows-objection-reserved = Windows reserva este nombre
windows-objection-capitals = Windows lo confunde con otro nombre de aquí que solo difiere en las mayúsculas
windows-objection-too-long = su ruta es demasiado larga para muchos programas de Windows
