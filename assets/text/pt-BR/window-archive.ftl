archive-opening = Abrindo…
archive-empty = Este arquivo compactado está vazio
archive-try-again = Tentar de novo
archive-extract = Extrair
archive-edit-menu = Editar
archive-add-menu = Adicionar…
archive-files-so-far = { $count ->
    [one] { $count } arquivo até agora · { $percent }% lido
   *[other] { $count } arquivos até agora · { $percent }% lido
}
archive-packed-into = { $size } compactados em { $packed }
archive-names = Nomes
archive-names-in = Nomes: { $encoding }
archive-names-detected = Nomes: { $encoding } (detectado)
archive-names-tip = Se os nomes estiverem ilegíveis, tente outra codificação.
archive-names-detect = Detectar

archive-several-open = { $count } arquivos compactados estão abertos
archive-series = { $count } arquivos compactados da mesma série
archive-one-of-series = Este é um dos { $count } arquivos da mesma série
archive-extract-all = Extrair tudo
archive-extract-all-together = Extrair tudo em uma pasta
archive-changed = Outro programa alterou este arquivo
archive-trashed = Este arquivo foi extraído e agora está na lixeira
archive-gone = Este arquivo foi movido ou excluído
archive-damaged = { $headline }. É possível extrair o que resta.
archive-comment = Comentário: { $line }
archive-comment-read = Ler
archive-comment-title = Comentário
archive-goes-to-folder = Extrai em { $folder }
archive-goes-to-trash = Após extrair, vai para a lixeira
archive-outside-links = Links podem apontar para fora
archive-format = Formato: { $format }
archive-encrypted = com senha
archive-solid = arquivos compactados em conjunto
archive-companions = { $count ->
    [one] { $count } arquivo auxiliar do macOS oculto
   *[other] { $count } arquivos auxiliares do macOS ocultos
}
archive-companions-show = Mostrar

changes-count = { $count ->
    [one] { $count } alteração
   *[other] { $count } alterações
}
changes-saving = { $count ->
    [one] Salvando { $count } alteração…
   *[other] Salvando { $count } alterações…
}
changes-estimate = de { $before } para ≈ { $after }
changes-refused = este arquivo não aceita alterações
changes-discarded = Alterações descartadas. Desfazer as recupera.
changes-dropped-title = { $count ->
    [one] Não foi possível manter { $count } alteração
   *[other] Não foi possível manter { $count } alterações
}
changes-dropped-text = { $archive } não está mais como antes. A lista mostra as alterações que restam.
changes-unreadable-title = Não é possível adicionar estes itens
changes-not-saved-title = { $archive } não foi salvo
changes-not-saved-text = Suas alterações continuam aqui.
changes-leave-title = Salvar as alterações em { $archive }?
changes-leave-text = Caso contrário, elas serão perdidas.
changes-save-first-title = Salvar as alterações primeiro?
changes-save-first-text = { $archive } ainda não contém suas alterações, então você não receberia o que está na lista.
changes-reload-title = Recarregar o arquivo primeiro?
changes-reload-text = Outro programa alterou { $archive }, então esta lista está desatualizada.
