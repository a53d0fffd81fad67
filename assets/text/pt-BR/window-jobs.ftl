job-compressing = Compactando
job-extracting = Extraindo
job-testing = Testando
job-converting = Convertendo
job-saving = Salvando

job-waiting = Aguardando
job-preparing = Preparando…
job-finishing = Verificando e salvando…
job-cancelling = Cancelando…
job-amount-of-total = { $done } de { $total }
job-paused-at = Pausado em { $done }
job-paused-at-of-total = Pausado em { $done } de { $total }
job-speed = { $size }/s
job-time-left = { $time } para terminar
job-no-saving-so-far = sem ganho até agora
job-saving-so-far = { $percent }% menor até agora
job-pause = Pausar
job-resume = Retomar

job-extracted-one = extraído como “{ $name }” em { $folder }
job-extracted-several = extraído como { $count } itens em { $folder }
job-extracted-scattered = extraído como { $count } itens em várias pastas
job-saved-one = salvo em { $folder }
job-saved-several = salvo como { $count } arquivos em { $folder }
job-saved-scattered = salvo como { $count } arquivos em várias pastas
job-ready-to-drag-one = já é possível arrastar “{ $name }” daqui
job-ready-to-drag-several = já é possível arrastar { $count } itens daqui
job-nothing-handed-over = nada foi entregue
job-left-out = de fora: { $list }

job-review = Conferir
job-notes = { $count ->
    [one] { $count } nota
   *[other] { $count } notas
}
job-dismiss = Dispensar
job-drag = Arrastar de { $name }
job-drag-tip = Arraste para uma pasta, um e-mail ou uma conversa

quick-title = Extraindo
quick-stays = Pode estar faltando algo
quick-failed = A extração falhou
quick-look-inside = Ver conteúdo
