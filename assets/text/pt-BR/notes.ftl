note-empty = O arquivo compactado está vazio.
note-no-checksums = Faltam somas de verificação para todo o conteúdo ou parte dele; ali, só foi possível verificar a estrutura.
note-listed-twice = aparece mais de uma vez no índice do arquivo compactado e foi considerado uma só vez
note-found-elsewhere = estava em um lugar diferente do indicado no índice do arquivo compactado
note-nothing-excluded = Nada corresponde a “{ $pattern }”, então esse padrão não deixou nada de fora.
note-other-case = “{ $pattern }” só corresponde com outras maiúsculas e minúsculas, e foi entendido assim.
note-system-files = { $summary }.
note-companions = { $count ->
    [one] { $count } arquivo auxiliar do macOS (__MACOSX, ._*) ficou de fora.
   *[other] { $count } arquivos auxiliares do macOS (__MACOSX, ._*) ficaram de fora.
}
note-mail-text = O texto do e-mail ficou de fora. Use --only { $name } para obtê-lo, ou --only '*' para obter tudo.
note-older-versions = { $count ->
    [one] { $count } versão antiga foi substituída por outra mais recente de mesmo nome e ficou de fora.
   *[other] { $count } versões antigas foram substituídas por outras mais recentes de mesmo nome e ficaram de fora.
}
note-no-content = ficou de fora: não tem conteúdo próprio
note-names-read-the-same = recebeu um número porque outro nome armazenado se lê da mesma forma
note-already-there = item ignorado porque já existe
note-replaced = item substituído
note-put-inside = o caminho levava para fora do destino, então o item foi colocado dentro dele
note-unfit-for-windows = não funcionará no Windows: { $why }
note-extracted-so-far = { $count ->
    [one] { $count } arquivo já tinha sido extraído.
   *[other] { $count } arquivos já tinham sido extraídos.
}
note-recovered-unchecked = Não foi possível verificar os arquivos recuperados: há uma única soma de verificação para todos.
note-hard-links = { $count ->
    [one] { $format } não aceita links físicos: { $count } arquivo armazenado por inteiro.
   *[other] { $format } não aceita links físicos: { $count } arquivos armazenados por inteiro.
}
note-folders-lost = { $format } não aceita pastas, então só o arquivo foi mantido.
note-comment-lost = O comentário do arquivo compactado ficou de fora.
note-date-lost = a data ficou de fora: o gzip só aceita de 1970 a 2106
note-password-kept = O novo arquivo compactado tem a mesma senha.
note-password-removed = O novo arquivo compactado não tem senha.
note-names-visible = Um zip não consegue ocultar os nomes dos seus arquivos.
note-long-password = O 7-Zip não abrirá este zip porque a senha tem mais de { $limit } bytes.
note-mimetype-not-encrypted = não foi criptografado porque os programas reconhecem o documento por ele
note-signature-voided = Ele estava assinado, e esta alteração invalida a assinatura. Assine-o novamente.
note-copied-unreadable = { $count ->
    [one] { $count } item já não podia ser lido antes da alteração. Ele foi copiado como estava.
   *[other] { $count } itens já não podiam ser lidos antes da alteração. Eles foram copiados como estavam.
}
note-method-changed = Os arquivos compactados junto com um que foi alterado agora usam outro método: o Packhorse não grava { $method }.
note-mimetype-gone = sem ele, os programas podem deixar de reconhecer o documento
note-weak-cipher = Os novos arquivos usam a criptografia do próprio arquivo compactado, ZipCrypto, que é fácil de quebrar. Converta-o para usar AES.
note-more-open-than-added = O arquivo compactado pode ser lido por pessoas que não têm acesso ao que foi adicionado a ele.
note-password-unused = A senha não foi usada: o arquivo compactado não tinha senha e continua sem.
note-archive-kept = foi mantido porque { $why }
note-originals-kept = Os originais foram mantidos porque nem tudo está a salvo no arquivo compactado.
note-partly-kept = o que mudou nesse meio-tempo ou não está no arquivo compactado foi mantido
note-link-kept = é um link, então nem ele nem seu destino foram para a lixeira
note-old-archive-kept = não foi substituído porque pode conter arquivos que não puderam ser lidos desta vez; o novo recebeu um número
note-system-files-summary = { $count ->
    [one] { $count } arquivo do sistema de fora ({ $examples })
   *[other] { $count } arquivos do sistema de fora ({ $examples })
}

note-bytes-before = O arquivo compactado está dentro de outro arquivo: o que vem antes dele ({ $size }) foi ignorado.
note-bytes-between = Ele contém dados ({ $size }) que não são de nenhum dos seus arquivos e foram ignorados.
note-bytes-after = Os bytes que sobravam após o fim do arquivo compactado foram ignorados.
note-no-end-mark = Ele não tem marca de fim, então um corte em certos pontos passaria despercebido.
note-ends-in-zeros = Ele termina em uma longa sequência de zeros, então o download pode não ter terminado e pode haver arquivos ausentes ou incompletos.
note-deletion-marks = { $count ->
    [one] Ele marca { $count } item para exclusão. Nada foi excluído.
   *[other] Ele marca { $count } itens para exclusão. Nada foi excluído.
}
note-for-installing = Este é um instalador. Extrair os arquivos dele não os instala.
note-for-booting = Um computador pode iniciar por esta imagem, mas não pelos arquivos extraídos dela.
note-for-running = Este é um programa. Os arquivos dentro dele podem não funcionar sozinhos.
note-for-message = Isto é parte de um e-mail. Só o texto e os anexos são extraídos.
note-for-disk = Além destes arquivos, a imagem contém dados que não são extraídos, como outros volumes ou detalhes do Mac.
note-open-series = Arquivos compactados encontrados: { $count }. Eles não indicam se são todos; em caso de dúvida, pergunte ao remetente.
note-for-mac = Alguns dos arquivos têm bifurcações de recursos do Mac, que não são extraídas.
note-unfinished = O programa que o gravou não terminou, mas a lista de arquivos foi encontrada.

note-saved-unfit = salvo como “{ $name }” porque este disco não aceita o nome dele
note-saved-taken = salvo como “{ $name }” porque o nome já estava em uso
note-saved-twice = salvo como “{ $name }” porque o arquivo compactado tem dois itens com este nome
note-saved-not-a-folder = salvo como “{ $name }” porque um arquivo ou link tem o mesmo nome
note-saved-incomplete = salvo como “{ $name }”, até onde foi possível ler

note-stored-not-unicode = armazenado como “{ $name }” porque o nome não é Unicode válido
note-stored-taken = armazenado como “{ $name }” porque o nome já estava em uso
note-stored-twice = armazenado como “{ $name }” porque outro item tem o mesmo nome

note-lost-owners = { $count ->
    [one] O novo arquivo compactado não mantém os proprietários de { $count } item.
   *[other] O novo arquivo compactado não mantém os proprietários de { $count } itens.
}
note-lost-special-bits = { $count ->
    [one] O novo arquivo compactado não mantém os bits setuid, setgid ou sticky de { $count } item.
   *[other] O novo arquivo compactado não mantém os bits setuid, setgid ou sticky de { $count } itens.
}
note-lost-attributes = { $count ->
    [one] O novo arquivo compactado não mantém os atributos estendidos de { $count } item.
   *[other] O novo arquivo compactado não mantém os atributos estendidos de { $count } itens.
}
note-lost-comments = { $count ->
    [one] O novo arquivo compactado não mantém os comentários de { $count } item.
   *[other] O novo arquivo compactado não mantém os comentários de { $count } itens.
}

windows-objection-character = o Windows não permite < > : " \ | ? * em um nome
windows-objection-ending = o Windows não permite ponto nem espaço no fim de um nome
windows-objection-reserved = o Windows reserva este nome
windows-objection-capitals = o Windows o confunde com outro nome daqui que só difere nas maiúsculas
windows-objection-too-long = o caminho é longo demais para muitos programas do Windows
