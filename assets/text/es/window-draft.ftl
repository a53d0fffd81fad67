draft-add = Añadir
draft-looking = Examinando las carpetas…
draft-needs-container = { $chosen } no admite carpetas, así que será un { $format }
draft-use-format = Usar { $format }
draft-unreadable = { $count ->
    [one] No se puede incluir { $count } elemento
   *[other] No se pueden incluir { $count } elementos
}
draft-unreadable-title = No se pueden incluir estos elementos
draft-windows-names = { $count ->
    [one] { $count } nombre no funcionará en Windows
   *[other] { $count } nombres no funcionarán en Windows
}
draft-windows-names-show = Mostrar
draft-windows-names-shown = Nombres que no funcionarán en Windows. Señale uno para ver por qué.
draft-scanning-count = { $count ->
    [one] Examinando… { $count } elemento por ahora
   *[other] Examinando… { $count } elementos por ahora
}
draft-system-files-included = archivos del sistema incluidos
draft-system-files-leave-out = Excluir
draft-system-files-include = Incluir
draft-undo-removal = Recuperar

draft-scanning = Examinando…
draft-becomes = De { $size } a
draft-becomes-roughly = De { $size } a cerca de
draft-refining = Afinando…
draft-larger = { $size } más que los archivos
draft-hardly-shrinks = Ya comprimido: apenas se reducirá
draft-copies = { $size } son copias de otros archivos; { $format } las almacenaría una sola vez.
draft-switch-format = Cambiar a { $format }

fit-menu = Limitar a…
fit-mail = { $size }, para correo
fit-strict-mail = { $size }, para correo más estricto
fit-stick = { $size }, para un USB FAT32
fit-other = Otro tamaño…
fit-field = Tamaño máximo
fit-field-hint = P. ej., 100 MB
fit-remove = Quitar el límite de tamaño
fit-parts = Unas { $count } partes; cada una cabrá
fit-at-level = No cabe con este nivel; se usará { $level }
fit-spare = Cabrá, con { $size } de margen
fit-barely = Debería caber por poco
fit-not = No cabrá: ≈ { $size } de más
fit-each = Cada archivo cabrá
fit-not-each = No todos los archivos cabrán
fit-pictures = Cabrá, con las imágenes lo más grandes posible
fit-offer-pictures = Imágenes reducidas
fit-offer-pictures-size = quedaría en ≈ { $size }
fit-offer-mail = Excede lo habitual en un correo
fit-offer-mail-link = Limitar a { $size }

remedies-looking = Buscando cómo hacer que quepa en { $limit }…
remedies-over = { $size } es más que { $limit }. Elija qué hacer:
remedies-close = Está muy cerca de { $limit }. Para asegurarse:
remedies-nothing-works = No hay forma de que quepa en { $limit }
remedies-awaited-pictures = Probando con imágenes reducidas…
remedies-series = Varios archivos comprimidos independientes
remedies-series-line = No se pierde nada. Envíelos de uno en uno.
remedies-series-names = { $first } y siguientes. Envíelos de uno en uno.
remedies-split = Un archivo, dividido en partes de { $size }
remedies-split-line = El destinatario las necesita todas, y un programa que las una.
remedies-pictures-offer-line = Se pierde algo de detalle. Sus originales no cambian.
remedies-pictures-taken = { $count ->
    [one] { $count } imagen se reducirá a { $size }
   *[other] { $count } imágenes se reducirán a { $size }
}
remedies-pictures-if-needed = Imágenes reducidas, solo si hace falta
remedies-pictures-line = Las copias pierden la ubicación. Sus originales no cambian.
remedies-pictures-line-with-location = Las copias muestran dónde se tomaron. Sus originales no cambian.
remedies-pictures-fit = Ajustar
remedies-keep-location = Dejar ubicación
remedies-compare = Comparar…
remedies-show-files = Mostrar
remedies-files-shown = Los archivos que se excluirían
remedies-left-out = { $count ->
    [one] Se excluye { $count } archivo
   *[other] Se excluyen { $count } archivos
}
remedies-format-changed = El formato es ahora { $format }
remedies-undo = Deshacer
remedies-undo-named = Deshacer: { $remedy }

draft-save-as = Guardar como
draft-name-field = Nombre del archivo comprimido
draft-one-each = Un .{ $extension } para cada uno
draft-beside-each = Junto a cada uno
draft-folder = Elegir la carpeta
draft-folder-tip =
    { $path }
    Haga clic para elegir otra carpeta
draft-compress = Comprimir
draft-fallback-name = Archivo

options-more-formats = Más
options-more = Contraseña, dividir y más
options-each = Un archivo por elemento
options-trash = Mover los originales a la papelera
options-trash-tip = Solo después de verificar y guardar el archivo comprimido
options-no-trash = Con imágenes reducidas, los originales nunca van a la papelera.
options-no-password = Para usar contraseña, elija zip o 7z.
options-hide-names = Ocultar también los nombres
options-password-hides-names = AES-256. Se abre con 7-Zip, Keka o Packhorse, pero no solo con Windows o macOS. Una contraseña perdida no se puede recuperar.
options-password-shows-names = AES-256. El extractor de Windows no puede abrirlo y los nombres quedan visibles. Una contraseña perdida no se puede recuperar.
options-parts-field = Tamaño de cada parte
options-parts-hint = Dividir en partes, p. ej., de 25 MB
options-parts-advice = Envíe todas las partes. Ninguna se abre sola.
options-ppmd = PPMd, para texto
options-needs-password-and-parts = Requiere contraseña, todas las partes y 7-Zip o Keka
options-needs-parts = Requiere todas las partes y 7-Zip, Keka o Packhorse
options-needs-password = Se abre con la contraseña en 7-Zip, Keka y otros

options-parts-need-unit = Indique el tamaño de las partes con su unidad, como 25 MB
options-password-impossible = { $format } no admite contraseña. Elija zip o 7z, o bórrela
options-password-not-repeated = Escriba la contraseña otra vez
options-passwords-differ = Las dos contraseñas no coinciden
options-name-has-slash = Un nombre no puede contener barras

in-use-exclusions = Sin { $patterns }
in-use-password = Contraseña
in-use-visible-names = Nombres visibles
in-use-parts = Partes de { $size }
in-use-limit = Límite de { $size }
in-use-series = Varios archivos
in-use-pictures = Imágenes reducidas
in-use-each = Uno por elemento
in-use-trash = Originales a la papelera
in-use-system-files = Con archivos del sistema

options-exclude-hint = Excluir, p. ej., *.tmp, Borradores
options-exclude-field = Nombres que se excluyen
preset-name-hint = Guardar estas opciones como perfil…
preset-name-field = Nombre del perfil
preset-save = Guardar perfil
preset-replace = Reemplazar perfil
preset-saved = Se guardó el perfil «{ $name }»
