remedies-would-work = Isto funcionaria:
remedies-none = Permita um tamanho maior.
remedies-both = { $first }, e { $second }
remedies-with-size = { $remedy }: { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = ≈ { $size } cada
step-format = Usar { $format }
step-series = { $count ->
    [one] { $count } arquivo compactado
   *[other] { $count } arquivos compactados independentes
}
step-pictures = Imagens reduzidas, { $size }
step-leave-out-one = Deixar “{ $name }” de fora
step-leave-out = { $count ->
    [one] Deixar de fora o maior arquivo
   *[other] Deixar de fora os { $count } maiores arquivos
}
step-split = { $count ->
    [one] Dividir em { $count } parte
   *[other] Dividir em { $count } partes, nenhuma abre sozinha
}
