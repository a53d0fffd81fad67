command-compress-or-extract = Comprimir o extraer
command-add-files = Añadir archivos…
command-add-folder = Añadir carpeta…
command-open = Abrir archivo…
command-extract-to = Extraer en…
command-extract-selection = Extraer selección
command-extract-selection-to = Extraer selección en…
command-test = Probar
command-convert = Convertir…
command-compress-instead = Comprimirlo
command-open-entry = Abrir con la app predeterminada
command-show-in-folder = Ver en carpeta
command-copy = Copiar
command-new-folder = Nueva carpeta…
command-rename = Cambiar nombre…
command-move-to = Mover a carpeta…
command-remove = Quitar
command-clear = Quitar todo
command-undo = Deshacer
command-redo = Rehacer
command-save = Guardar
command-save-as = Guardar como…
command-discard = Descartar
command-reload = Recargar
command-select-all = Seleccionar todo
command-find = Buscar
command-toggle-map = Lista o mapa
command-toggle-preview = Mostrar u ocultar la vista previa
command-compare = Comparar formatos…
command-next-tab = Pestaña siguiente
command-previous-tab = Pestaña anterior
command-close-tab = Cerrar pestaña
command-preferences = Preferencias…
command-shortcuts = Atajos de teclado
command-about = Acerca de Packhorse
command-quit = Salir

button-ok = Aceptar
button-cancel = Cancelar
button-close = Cerrar
button-see-why = Ver motivo
button-discard-changes = Descartar los cambios
button-enter-password = Escribir la contraseña…
window-more-below = Hay más abajo
window-working-it-out = Calculando…
window-items = { $count ->
    [one] { $count } elemento
   *[other] { $count } elementos
}
window-selected = { $count ->
    [one] { $count } seleccionado
   *[other] { $count } seleccionados
}
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = Contraseña
password-repeat-field = Repita la contraseña
password-show = Ver
password-hide = Ocultar

tabs-draft = Nuevo archivo
tabs-menu = Menú
tabs-open = Abrir…
tabs-all = Todos ({ $count })
tabs-all-tip = Ver la lista de archivos abiertos
tabs-not-saved = sin guardar
tabs-close = Cerrar { $archive }

start-drop-headline = Suelte archivos para comprimirlos
start-drop-hint = o suelte un archivo comprimido para ver su contenido y extraerlo
start-add-headline = Añada archivos para comprimirlos
start-add-hint = o abra un archivo comprimido para ver su contenido y extraerlo
start-recent = Recientes

quit-title = { $count ->
    [one] Hay una tarea sin terminar
   *[other] Hay { $count } tareas sin terminar
}
quit-text = Si sale ahora, no quedará ningún archivo a medio escribir y sus originales no se tocarán.
quit-text-while-saving = { quit-text } Se perderán los cambios en { $archive }.
quit-keep-working = Continuar
quit-stop = Detener y salir

window-no-display = No se puede mostrar la ventana: no hay ninguna pantalla en la que abrirla. { -commands-still-work }
window-no-opengl = No se puede mostrar la ventana: no se pudo iniciar OpenGL. { -commands-still-work }
window-crashed = No se puede mostrar la ventana: falta una biblioteca del sistema necesaria o hubo un error interno (RUST_BACKTRACE=1 indica cuál). { -commands-still-work }
-commands-still-work = Los comandos siguen funcionando; consulte packhorse --help.

key-ctrl = Ctrl
key-shift = Mayús
key-enter = Intro
key-page-up = Re Pág
key-page-down = Av Pág
key-delete = Supr

language-no-font-title = Packhorse se muestra en inglés
language-no-font = Este equipo no tiene ninguna fuente para su idioma ({ $language }). Instale una, como Noto Sans CJK, y vuelva a iniciar Packhorse.
