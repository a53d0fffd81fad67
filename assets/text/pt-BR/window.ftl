command-compress-or-extract = Compactar ou extrair
command-add-files = Adicionar arquivos…
command-add-folder = Adicionar pasta…
command-open = Abrir arquivo…
command-extract-to = Extrair para…
command-extract-selection = Extrair seleção
command-extract-selection-to = Extrair seleção para…
command-test = Testar
command-convert = Converter…
command-compress-instead = Compactar em vez disso
command-open-entry = Abrir com o app padrão
command-show-in-folder = Mostrar na pasta
command-copy = Copiar
command-new-folder = Nova pasta…
command-rename = Renomear…
command-move-to = Mover para pasta…
command-remove = Remover
command-clear = Remover tudo
command-undo = Desfazer
command-redo = Refazer
command-save = Salvar
command-save-as = Salvar como…
command-discard = Descartar
command-reload = Recarregar
command-select-all = Selecionar tudo
command-find = Pesquisar
command-toggle-map = Lista ou mapa
command-toggle-preview = Mostrar ou ocultar a visualização
command-compare = Comparar formatos…
command-next-tab = Próxima guia
command-previous-tab = Guia anterior
command-close-tab = Fechar guia
command-preferences = Preferências…
command-shortcuts = Atalhos de teclado
command-about = Sobre o Packhorse
command-quit = Sair

button-ok = OK
button-cancel = Cancelar
button-close = Fechar
button-see-why = Ver motivo
button-discard-changes = Descartar as alterações
button-enter-password = Digitar a senha…
window-more-below = Mais abaixo
window-working-it-out = Calculando…
window-items = { $count ->
    [one] { $count } item
   *[other] { $count } itens
}
window-selected = { $count ->
    [one] { $count } selecionado
   *[other] { $count } selecionados
}
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = Senha
password-repeat-field = Repita a senha
password-show = Ver
password-hide = Ocultar

tabs-draft = Novo arquivo
tabs-menu = Menu
tabs-open = Abrir…
tabs-all = Todos ({ $count })
tabs-all-tip = Listar os arquivos abertos
tabs-not-saved = não salvo
tabs-close = Fechar { $archive }

start-drop-headline = Solte arquivos para compactá-los
start-drop-hint = ou solte um arquivo compactado para ver o conteúdo e extraí-lo
start-add-headline = Adicione arquivos para compactá-los
start-add-hint = ou abra um arquivo compactado para ver o conteúdo e extraí-lo
start-recent = Recentes

quit-title = { $count ->
    [one] Uma tarefa não terminou
   *[other] { $count } tarefas não terminaram
}
quit-text = Se você sair agora, nenhum arquivo ficará gravado pela metade, e seus originais não serão alterados.
quit-text-while-saving = { quit-text } As alterações em { $archive } serão perdidas.
quit-keep-working = Continuar
quit-stop = Parar e sair

window-no-display = Não é possível mostrar a janela: não há uma tela onde abri-la. { -commands-still-work }
window-no-opengl = Não é possível mostrar a janela: o OpenGL não pôde ser iniciado. { -commands-still-work }
window-crashed = Não é possível mostrar a janela: falta uma biblioteca do sistema necessária ou houve uma falha interna (RUST_BACKTRACE=1 mostra qual). { -commands-still-work }
-commands-still-work = Os comandos continuam funcionando; consulte packhorse --help.

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = Page Up
key-page-down = Page Down
key-delete = Delete

language-no-font-title = O Packhorse está sendo exibido em inglês
language-no-font = Este computador não tem uma fonte para o seu idioma ({ $language }). Instale uma, como a Noto Sans CJK, e inicie o Packhorse novamente.
