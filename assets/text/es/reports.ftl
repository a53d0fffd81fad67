report-verified = verificado
report-partly-done = Hecho en parte
report-failed = Error
report-cancelled = Cancelado
report-changed = Modificado
report-unchanged = Nada que modificar
report-fits = cabe en { $limit }
report-each-fits = cada uno cabe en { $limit }
report-series-fits = { $count ->
    [one] { $count } archivo comprimido que cabe en { $limit }
   *[other] { $count } archivos comprimidos, cada uno se abre solo y cabe en { $limit }
}
report-level-raised = nivel aumentado a { $level }
report-series-name = { $first } a { $last }
report-archive-trashed = archivo comprimido movido a la papelera
report-originals-trashed = { $count ->
    [one] { $count } original movido a la papelera
   *[other] { $count } originales movidos a la papelera
}
report-problems = { $count ->
    [one] { $count } problema
   *[other] { $count } problemas
}
report-extracted = { $count ->
    [one] { $count } archivo extraído
   *[other] { $count } archivos extraídos
}
report-intact = { $count ->
    [one] { $count } archivo intacto
   *[other] { $count } archivos intactos
}
report-read = { $count ->
    [one] { $count } archivo leído
   *[other] { $count } archivos leídos
}

left-out-system-file = { $count ->
    [one] { $count } archivo del sistema
   *[other] { $count } archivos del sistema
}
left-out-companion = { $count ->
    [one] { $count } archivo auxiliar de macOS
   *[other] { $count } archivos auxiliares de macOS
}
left-out-excluded = { $count ->
    [one] { $count } elemento filtrado
   *[other] { $count } elementos filtrados
}
left-out-not-selected = { $count ->
    [one] { $count } elemento sin seleccionar
   *[other] { $count } elementos sin seleccionar
}
left-out-already-there = { $count ->
    [one] { $count } archivo ya existente
   *[other] { $count } archivos ya existentes
}
left-out-mail-text = { $count ->
    [one] { $count } archivo con el texto del correo
   *[other] { $count } archivos con el texto del correo
}
left-out-older-version = { $count ->
    [one] { $count } versión anterior
   *[other] { $count } versiones anteriores
}
left-out-named-twice = { $count ->
    [one] { $count } elemento indicado dos veces
   *[other] { $count } elementos indicados dos veces
}
left-out-own-output = { $count ->
    [one] el propio archivo comprimido
   *[other] { $count } partes del propio archivo comprimido
}
left-out-not-a-file = { $count ->
    [one] { $count } elemento sin contenido
   *[other] { $count } elementos sin contenido
}
left-out-detail = { $count ->
    [one] { $count } detalle como propietarios, atributos y comentarios
   *[other] { $count } detalles como propietarios, atributos y comentarios
}
