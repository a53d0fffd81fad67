remedies-would-work = Esto funcionaría:
remedies-none = Permita un tamaño mayor.
remedies-both = { $first }, y { $second }
remedies-with-size = { $remedy }: { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = ≈ { $size } cada uno
step-format = Usar { $format }
step-series = { $count ->
    [one] { $count } archivo comprimido
   *[other] { $count } archivos comprimidos independientes
}
step-pictures = Imágenes reducidas, { $size }
step-leave-out-one = Excluir «{ $name }»
step-leave-out = { $count ->
    [one] Excluir el archivo más grande
   *[other] Excluir los { $count } archivos más grandes
}
step-split = { $count ->
    [one] Dividir en { $count } parte
   *[other] Dividir en { $count } partes, ninguna se abre sola
}
