job-compressing = Comprimiendo
job-extracting = Extrayendo
job-testing = Probando
job-converting = Convirtiendo
job-saving = Guardando

job-waiting = En espera
job-preparing = Preparando…
job-finishing = Verificando y guardando…
job-cancelling = Cancelando…
job-amount-of-total = { $done } de { $total }
job-paused-at = En pausa en { $done }
job-paused-at-of-total = En pausa en { $done } de { $total }
job-speed = { $size }/s
job-time-left = { $time } para terminar
job-no-saving-so-far = sin ahorro por ahora
job-saving-so-far = { $percent } % menos por ahora
job-pause = Pausar
job-resume = Reanudar

job-extracted-one = extraído como «{ $name }» en { $folder }
job-extracted-several = extraído como { $count } elementos en { $folder }
job-extracted-scattered = extraído como { $count } elementos en varias carpetas
job-saved-one = guardado en { $folder }
job-saved-several = guardado como { $count } archivos en { $folder }
job-saved-scattered = guardado como { $count } archivos en varias carpetas
job-ready-to-drag-one = ya puede arrastrar «{ $name }» desde aquí
job-ready-to-drag-several = ya puede arrastrar { $count } elementos desde aquí
job-nothing-handed-over = no se entregó nada
job-left-out = sin incluir: { $list }

job-review = Revisar
job-notes = { $count ->
    [one] { $count } nota
   *[other] { $count } notas
}
job-dismiss = Cerrar
job-drag = Arrastrar desde { $name }
job-drag-tip = Arrástrelo a una carpeta, un correo o un chat

quick-title = Extrayendo
quick-stays = Puede que falte algo
quick-failed = No se pudo extraer
quick-look-inside = Ver contenido
