report-verified = vérifié
report-partly-done = Terminé en partie
report-failed = Échec
report-cancelled = Annulé
report-changed = Modifié
report-unchanged = Rien à modifier
report-fits = tient dans { $limit }
report-each-fits = chacune tient dans { $limit }
report-series-fits = { $count ->
    [one] { $count } archive qui tient dans { $limit }
   *[other] { $count } archives, chacune s’ouvre seule et tient dans { $limit }
}
report-level-raised = niveau relevé à { $level }
report-series-name = { $first } à { $last }
report-archive-trashed = archive mise à la corbeille
report-originals-trashed = { $count ->
    [one] { $count } original mis à la corbeille
   *[other] { $count } originaux mis à la corbeille
}
report-problems = { $count ->
    [one] { $count } problème
   *[other] { $count } problèmes
}
report-extracted = { $count ->
    [one] { $count } fichier extrait
   *[other] { $count } fichiers extraits
}
report-intact = { $count ->
    [one] { $count } fichier intact
   *[other] { $count } fichiers intacts
}
report-read = { $count ->
    [one] { $count } fichier lu
   *[other] { $count } fichiers lus
}

left-out-system-file = { $count ->
    [one] { $count } fichier système
   *[other] { $count } fichiers système
}
left-out-companion = { $count ->
    [one] { $count } fichier annexe de macOS
   *[other] { $count } fichiers annexes de macOS
}
left-out-excluded = { $count ->
    [one] { $count } élément filtré
   *[other] { $count } éléments filtrés
}
left-out-not-selected = { $count ->
    [one] { $count } élément non sélectionné
   *[other] { $count } éléments non sélectionnés
}
left-out-already-there = { $count ->
    [one] { $count } fichier déjà présent
   *[other] { $count } fichiers déjà présents
}
left-out-mail-text = { $count ->
    [one] { $count } fichier avec le texte de l’e-mail
   *[other] { $count } fichiers avec le texte de l’e-mail
}
left-out-older-version = { $count ->
    [one] { $count } ancienne version
   *[other] { $count } anciennes versions
}
left-out-named-twice = { $count ->
    [one] { $count } élément indiqué deux fois
   *[other] { $count } éléments indiqués deux fois
}
left-out-own-output = { $count ->
    [one] l’archive elle-même
   *[other] { $count } parties de l’archive elle-même
}
left-out-not-a-file = { $count ->
    [one] { $count } élément sans contenu
   *[other] { $count } éléments sans contenu
}
left-out-detail = { $count ->
    [one] { $count } détail comme les propriétaires, attributs et commentaires
   *[other] { $count } détails comme les propriétaires, attributs et commentaires
}
