tree-files = Arquivos
tree-list = Lista
tree-map = Mapa
tree-column-name = Nome
tree-column-size = Tam.
tree-column-packed = Compact.
tree-column-saved = Ganho
tree-column-modified = Modificado
tree-sort-by-name = Classificar por nome
tree-sort-by-size = Classificar por tamanho
tree-sort-by-packed = Classificar por tamanho compactado
tree-sort-by-saved = Classificar por ganho
tree-sort-by-modified = Classificar por data de modificação
tree-percent = { $percent }%
tree-packed = compactado { $size }
tree-unnamed = sem nome

tree-added = adicionado
tree-edited = editado
tree-renamed = renomeado
tree-moved = movido
tree-removed = removido

tree-search-field = Pesquisar
tree-searching = Pesquisando…
tree-found = { $count ->
    [one] { $count } item encontrado
   *[other] { $count } itens encontrados
}
tree-nothing-found = Nenhum resultado
tree-clear-search = Limpar pesquisa
tree-show-everything = Mostrar tudo

tree-move-one-to-top = Mover { $name } para o primeiro nível
tree-move-one-into = Mover { $name } para { $folder }
tree-move-several-to-top = Mover { $count } itens para o primeiro nível
tree-move-several-into = Mover { $count } itens para { $folder }

map-area-packed = Área: tamanho compactado
map-area-original = Área: tamanho original
map-top = Tudo
map-empty = Nada aqui ocupa espaço
map-smaller-items = Itens menores
map-tile = { $name } no mapa
map-legend = Ganho:
map-legend-under = menos de { $percent }%
map-legend-between = { $from }–{ $to }%
map-legend-from = { $percent }% ou mais

preview-select = Selecione um arquivo para ver o conteúdo
preview-outdated = Recarregue para ver o conteúdo dos arquivos
preview-removed = Será removido ao salvar
preview-folder = { $count ->
    [one] Pasta · { $count } arquivo
   *[other] Pasta · { $count } arquivos
}
preview-reading = Lendo…
preview-empty = O arquivo está vazio
preview-bad-picture = Esta imagem é grande demais para visualizar ou está danificada
preview-unknown-kind = Sem visualização para este tipo de arquivo
preview-cut-short = Só o início é mostrado.
preview-link = Link para { $target }
preview-text = Texto
preview-picture = Imagem, { $width } × { $height }
preview-picture-name = Visualização da imagem
preview-bytes = { $count ->
    [one] { $count } byte
   *[other] { $count } bytes
}
preview-encrypted = Criptografado
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Executável
preview-open-in-tab = Abrir em nova guia
preview-hide = Ocultar a visualização
