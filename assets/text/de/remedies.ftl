remedies-would-work = Das würde helfen:
remedies-none = Erhöhen Sie die Grenze.
remedies-both = { $first } und { $second }
remedies-with-size = { $remedy }: { $size }
remedies-size = ≈ { $size }
remedies-size-of-each = je ≈ { $size }
step-format = Als { $format } speichern
step-series = { $count ->
    [one] { $count } Archiv
   *[other] { $count } Archive, einzeln zu öffnen
}
step-pictures = Kleinere Bilder, { $size }
step-leave-out-one = „{ $name }“ weglassen
step-leave-out = { $count ->
    [one] Die größte Datei weglassen
   *[other] Die { $count } größten Dateien weglassen
}
step-split = { $count ->
    [one] In { $count } Teil aufteilen
   *[other] In { $count } Teile aufteilen, nur zusammen zu öffnen
}
