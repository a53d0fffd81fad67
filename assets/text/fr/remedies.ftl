remedies-would-work = Solutions possibles :
remedies-none = Autorisez une taille plus grande.
remedies-both = { $first }, et { $second }
remedies-with-size = { $remedy } : { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = ≈ { $size } chacune
step-format = Utiliser { $format }
step-series = { $count ->
    [one] { $count } archive
   *[other] { $count } archives, chacune s’ouvre seule
}
step-pictures = Images réduites, { $size }
step-leave-out-one = Exclure « { $name } »
step-leave-out = { $count ->
    [one] Exclure le plus gros fichier
   *[other] Exclure les { $count } plus gros fichiers
}
step-split = { $count ->
    [one] Fractionner en { $count } partie
   *[other] Fractionner en { $count } parties, aucune ne s’ouvre seule
}
