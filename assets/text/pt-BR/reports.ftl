report-verified = verificado
report-partly-done = Concluído em parte
report-failed = Falhou
report-cancelled = Cancelado
report-changed = Alterado
report-unchanged = Nada a alterar
report-fits = cabe em { $limit }
report-each-fits = cada um cabe em { $limit }
report-series-fits = { $count ->
    [one] { $count } arquivo compactado que cabe em { $limit }
   *[other] { $count } arquivos compactados, cada um abre sozinho e cabe em { $limit }
}
report-level-raised = nível aumentado para { $level }
report-series-name = { $first } a { $last }
report-archive-trashed = arquivo compactado movido para a lixeira
report-originals-trashed = { $count ->
    [one] { $count } original movido para a lixeira
   *[other] { $count } originais movidos para a lixeira
}
report-problems = { $count ->
    [one] { $count } problema
   *[other] { $count } problemas
}
report-extracted = { $count ->
    [one] { $count } arquivo extraído
   *[other] { $count } arquivos extraídos
}
report-intact = { $count ->
    [one] { $count } arquivo intacto
   *[other] { $count } arquivos intactos
}
report-read = { $count ->
    [one] { $count } arquivo lido
   *[other] { $count } arquivos lidos
}

left-out-system-file = { $count ->
    [one] { $count } arquivo do sistema
   *[other] { $count } arquivos do sistema
}
left-out-companion = { $count ->
    [one] { $count } arquivo auxiliar do macOS
   *[other] { $count } arquivos auxiliares do macOS
}
left-out-excluded = { $count ->
    [one] { $count } item filtrado
   *[other] { $count } itens filtrados
}
left-out-not-selected = { $count ->
    [one] { $count } item não selecionado
   *[other] { $count } itens não selecionados
}
left-out-already-there = { $count ->
    [one] { $count } arquivo já existente
   *[other] { $count } arquivos já existentes
}
left-out-mail-text = { $count ->
    [one] { $count } arquivo com o texto do e-mail
   *[other] { $count } arquivos com o texto do e-mail
}
left-out-older-version = { $count ->
    [one] { $count } versão antiga
   *[other] { $count } versões antigas
}
left-out-named-twice = { $count ->
    [one] { $count } item indicado duas vezes
   *[other] { $count } itens indicados duas vezes
}
left-out-own-output = { $count ->
    [one] o próprio arquivo compactado
   *[other] { $count } partes do próprio arquivo compactado
}
left-out-not-a-file = { $count ->
    [one] { $count } item sem conteúdo
   *[other] { $count } itens sem conteúdo
}
left-out-detail = { $count ->
    [one] { $count } detalhe como proprietários, atributos e comentários
   *[other] { $count } detalhes como proprietários, atributos e comentários
}
