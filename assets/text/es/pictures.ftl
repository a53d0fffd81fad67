pictures-size = { $pixels } px

pictures-none-reduced = ninguna imagen reducida
pictures-reduced = { $count ->
    [one] { $count } imagen reducida a { $size }
   *[other] { $count } imágenes reducidas a { $size }
}
pictures-reduced-without-location = { $count ->
    [one] { $count } imagen reducida a { $size }, sin ubicación
   *[other] { $count } imágenes reducidas a { $size }, sin ubicación
}

picture-not-smaller = no se redujo porque una copia no sería claramente más pequeña
picture-not-needed = no se redujo porque cabe tal como está
picture-has-text = no se redujo para que su texto y sus líneas sigan nítidos
picture-damaged = no se redujo porque está dañada o no es una imagen
picture-unread = no se redujo porque no se pudo leer o ha cambiado
picture-animated = no se redujo porque es una imagen animada
picture-other-kind = no se redujo porque no es JPEG ni PNG
picture-rare-coding = no se redujo porque es un tipo de JPEG poco común, como CMYK
picture-too-large = no se redujo porque es demasiado grande para decodificarla
note-pictures-small-already = { $count ->
    [one] { $count } imagen no se reduce porque una copia no sería claramente más pequeña.
   *[other] { $count } imágenes no se reducen porque las copias no serían claramente más pequeñas.
}
note-location-remains = se incluye sin cambios, así que aún muestra dónde se tomó
note-location-may-remain = { $count ->
    [one] { $count } imagen se incluye sin cambios y puede que aún muestre dónde se tomó.
   *[other] { $count } imágenes se incluyen sin cambios y puede que aún muestren dónde se tomaron.
}
note-originals-kept-for-pictures = Se conservaron los originales porque las copias reducidas de las imágenes no pueden reemplazarlos.
