draft-add = Adicionar
draft-looking = Examinando as pastas…
draft-needs-container = { $chosen } não aceita pastas, então será um { $format }
draft-use-format = Usar { $format }
draft-unreadable = { $count ->
    [one] Não é possível incluir { $count } item
   *[other] Não é possível incluir { $count } itens
}
draft-unreadable-title = Não é possível incluir estes itens
draft-windows-names = { $count ->
    [one] { $count } nome não funcionará no Windows
   *[other] { $count } nomes não funcionarão no Windows
}
draft-windows-names-show = Mostrar
draft-windows-names-shown = Nomes que não funcionarão no Windows. Aponte para um para ver por quê.
draft-scanning-count = { $count ->
    [one] Examinando… { $count } item até agora
   *[other] Examinando… { $count } itens até agora
}
draft-system-files-included = arquivos do sistema incluídos
draft-system-files-leave-out = Não incluir
draft-system-files-include = Incluir
draft-undo-removal = Desfazer remoção

draft-scanning = Examinando…
draft-becomes = De { $size } para
draft-becomes-roughly = De { $size } para cerca de
draft-refining = Refinando…
draft-larger = { $size } a mais que os arquivos
draft-hardly-shrinks = Já compactado: quase não diminui
draft-copies = { $size } são cópias de outros arquivos; { $format } as armazenaria uma só vez.
draft-switch-format = Mudar para { $format }

fit-menu = Limitar a…
fit-mail = { $size }, para e-mail
fit-strict-mail = { $size }, para e-mail mais restrito
fit-stick = { $size }, para pendrive FAT32
fit-other = Outro tamanho…
fit-field = Tamanho máximo
fit-field-hint = Ex.: 100 MB
fit-remove = Remover o limite de tamanho
fit-parts = Cerca de { $count } partes; cada uma caberá
fit-at-level = Não cabe neste nível; será usado { $level }
fit-spare = Caberá, com { $size } de folga
fit-barely = Deve caber por pouco
fit-not = Não caberá: ≈ { $size } a mais
fit-each = Cada arquivo caberá
fit-not-each = Nem todos os arquivos caberão
fit-pictures = Caberá, com as imagens no maior tamanho possível
fit-offer-pictures = Imagens reduzidas
fit-offer-pictures-size = dariam ≈ { $size }
fit-offer-mail = Grande demais para muitos e-mails
fit-offer-mail-link = Limitar a { $size }

remedies-looking = Buscando formas de caber em { $limit }…
remedies-over = { $size } passa de { $limit }. Escolha o que fazer:
remedies-close = Está muito perto de { $limit }. Para garantir:
remedies-nothing-works = Não há como fazer caber em { $limit }
remedies-awaited-pictures = Tentando com imagens reduzidas…
remedies-series = Vários arquivos compactados independentes
remedies-series-line = Nada se perde. Envie um de cada vez.
remedies-series-names = { $first } e seguintes. Envie um de cada vez.
remedies-split = Um arquivo, dividido em partes de { $size }
remedies-split-line = O destinatário precisa de todas e de um programa que as junte.
remedies-pictures-offer-line = Alguns detalhes se perdem. Seus originais não mudam.
remedies-pictures-taken = { $count ->
    [one] { $count } imagem será reduzida para { $size }
   *[other] { $count } imagens serão reduzidas para { $size }
}
remedies-pictures-if-needed = Imagens reduzidas, só se necessário
remedies-pictures-line = As cópias perdem a localização. Seus originais não mudam.
remedies-pictures-line-with-location = As cópias mostram onde foram tiradas. Seus originais ficam.
remedies-pictures-fit = Ajustar
remedies-keep-location = Manter local
remedies-compare = Comparar…
remedies-show-files = Mostrar
remedies-files-shown = Os arquivos que ficariam de fora
remedies-left-out = { $count ->
    [one] { $count } arquivo fica de fora
   *[other] { $count } arquivos ficam de fora
}
remedies-format-changed = O formato agora é { $format }
remedies-undo = Desfazer
remedies-undo-named = Desfazer: { $remedy }

draft-save-as = Salvar como
draft-name-field = Nome do arquivo compactado
draft-one-each = Um .{ $extension } para cada
draft-beside-each = Junto a cada um
draft-folder = Escolher a pasta
draft-folder-tip =
    { $path }
    Clique para escolher outra pasta
draft-compress = Compactar
draft-fallback-name = Arquivo

options-more-formats = Mais
options-more = Senha, divisão e mais
options-each = Um arquivo para cada item
options-trash = Mover os originais para a lixeira
options-trash-tip = Só depois que o arquivo compactado for verificado e salvo
options-no-trash = Com imagens reduzidas, os originais nunca vão para a lixeira.
options-no-password = Para usar senha, escolha zip ou 7z.
options-hide-names = Ocultar também os nomes
options-password-hides-names = AES-256. Abre com 7-Zip, Keka ou Packhorse, mas não só com o Windows ou o macOS. Uma senha perdida não pode ser recuperada.
options-password-shows-names = AES-256. O extrator do Windows não consegue abri-lo, e os nomes ficam visíveis. Uma senha perdida não pode ser recuperada.
options-parts-field = Tamanho de cada parte
options-parts-hint = Dividir em partes, ex.: 25 MB
options-parts-advice = Envie todas as partes. Nenhuma abre sozinha.
options-ppmd = PPMd, para texto
options-needs-password-and-parts = Exige a senha, todas as partes e 7-Zip ou Keka
options-needs-parts = Exige todas as partes e 7-Zip, Keka ou Packhorse
options-needs-password = Abre com a senha no 7-Zip, Keka e outros

options-parts-need-unit = Informe o tamanho das partes com a unidade, como 25 MB
options-password-impossible = { $format } não aceita senha. Escolha zip ou 7z, ou apague-a
options-password-not-repeated = Digite a senha mais uma vez
options-passwords-differ = As duas senhas são diferentes
options-name-has-slash = Um nome não pode conter barras

in-use-exclusions = Sem { $patterns }
in-use-password = Senha
in-use-visible-names = Nomes visíveis
in-use-parts = Partes de { $size }
in-use-limit = Limite de { $size }
in-use-series = Vários arquivos
in-use-pictures = Imagens reduzidas
in-use-each = Um arquivo por item
in-use-trash = Originais vão para a lixeira
in-use-system-files = Com arquivos do sistema

options-exclude-hint = Não incluir, ex.: *.tmp, Rascunhos
options-exclude-field = Nomes a deixar de fora
preset-name-hint = Salvar estas opções como o perfil…
preset-name-field = Nome do perfil
preset-save = Salvar perfil
preset-replace = Substituir perfil
preset-saved = Perfil “{ $name }” salvo
