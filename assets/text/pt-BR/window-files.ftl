drop-to-open = Solte para ver o conteúdo
drop-to-draft = Solte para adicionar ao novo arquivo
drop-file-into-folder = { $name }, para a pasta { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } item, para a pasta { $folder }
   *[other] { $count } itens, para a pasta { $folder }
}
drop-add-to = Adicionar a { $archive }
drop-open = Abrir
drop-open-detail = Em uma guia própria
drop-new-archive = Novo arquivo
drop-waiting-archive = Adicionar ao novo arquivo
drop-new-archive-detail = { $archive } fica como está
drop-target = { $headline }. { $detail }
drop-where-file = Onde colocar { $name }?
drop-where-items = { $count ->
    [one] Onde colocar { $count } item?
   *[other] Onde colocar { $count } itens?
}
drop-where-text = O que for adicionado a { $archive } fica pendente até você salvar.
drop-pasted-name = Dados colados

partial-mark = incompleto

pick-add-folder = Adicionar uma pasta
pick-add-files = Adicionar arquivos
pick-open = Abrir um arquivo compactado
pick-save-in = Salvar o arquivo compactado em
pick-folder-for-archives = Pasta para novos arquivos compactados
pick-folder-for-extracting = Pasta para arquivos extraídos
pick-extract-to = Extrair para
pick-save-as = Salvar o arquivo compactado como
pick-save-copy = Salvar o arquivo como
pick-filter-archives = Arquivos compactados
pick-filter-all = Todos os arquivos
pick-no-dialog = Este ambiente não tem seletor de arquivos. Instale o xdg-desktop-portal ou o zenity para ter um, ou digite o caminho aqui.
pick-path-field = Caminho
pick-replace-title = Substituir “{ $name }”?
pick-replace-text = O arquivo existente será perdido.
pick-replace = Substituir

handover-nothing = Nada está selecionado.
handover-extracting = Extraindo…
handover-copied = { $count ->
    [one] { $count } item copiado. Cole em uma pasta enquanto o Packhorse estiver aberto.
   *[other] { $count } itens copiados. Cole em uma pasta enquanto o Packhorse estiver aberto.
}
handover-program-title = “{ $name }” é um programa ou script
handover-program-text = Ao ser aberto, ele pode ser executado e fazer tudo o que você pode fazer. Continue só se confiar na origem dele.
handover-program-open = Abrir mesmo assim
handover-edited = { $name } foi alterado. Salve { $archive } para manter a alteração.
handover-unsaved-title = “{ $name }” foi alterado
handover-unsaved-text = Suas alterações não podem voltar para { $archive } e serão perdidas quando o Packhorse fechar. Salve o arquivo em outro lugar para mantê-las.
handover-new-title = “{ $name }” está em uma pasta temporária
handover-new-text = Ele foi salvo junto a { $name } e será perdido quando o Packhorse fechar. Para mantê-lo, adicione-o ao arquivo compactado ou salve-o em outro lugar.
handover-new-add = Adicionar ao arquivo
handover-new-discard = Descartar
handover-save-copy = Salvar cópia…
handover-not-now = Agora não
handover-saved-copy = Salvo como { $path }

drag-unsupported = Este ambiente não permite arrastar do Packhorse. Use Extrair ou Mostrar na pasta.
drag-too-early = Nada foi solto, pois não ficou pronto a tempo

explorer-menu = Menu do Explorador
