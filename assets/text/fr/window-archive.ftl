archive-opening = Ouverture…
archive-empty = Cette archive est vide
archive-try-again = Réessayer
archive-extract = Extraire
archive-edit-menu = Édition
archive-add-menu = Ajouter…
archive-files-so-far = { $count ->
    [one] { $count } fichier pour l’instant · lu à { $percent } %
   *[other] { $count } fichiers pour l’instant · lu à { $percent } %
}
archive-packed-into = { $size } compressés en { $packed }
archive-names = Noms
archive-names-in = Noms : { $encoding }
archive-names-detected = Noms : { $encoding } (détecté)
archive-names-tip = Si les noms sont illisibles, essayez un autre encodage.
archive-names-detect = Détecter

archive-several-open = { $count } archives sont ouvertes
archive-series = { $count } archives d’une même série
archive-one-of-series = C’est l’une des { $count } archives d’une même série
archive-extract-all = Tout extraire
archive-extract-all-together = Tout extraire dans un dossier
archive-changed = Un autre programme a modifié cette archive
archive-trashed = Cette archive a été extraite et mise à la corbeille
archive-gone = Cette archive a été déplacée ou supprimée
archive-damaged = { $headline }. Ce qui reste peut être extrait.
archive-comment = Commentaire : { $line }
archive-comment-read = Lire
archive-comment-title = Commentaire
archive-goes-to-folder = Extraction dans { $folder }
archive-goes-to-trash = Mise à la corbeille après extraction
archive-outside-links = Liens vers l’extérieur autorisés
archive-format = Format : { $format }
archive-encrypted = avec mot de passe
archive-solid = fichiers compressés ensemble
archive-companions = { $count ->
    [one] { $count } fichier annexe de macOS masqué
   *[other] { $count } fichiers annexes de macOS masqués
}
archive-companions-show = Les afficher

changes-count = { $count ->
    [one] { $count } modification
   *[other] { $count } modifications
}
changes-saving = { $count ->
    [one] Enregistrement de { $count } modification…
   *[other] Enregistrement de { $count } modifications…
}
changes-estimate = de { $before } à ≈ { $after }
changes-refused = ce fichier n’est pas modifiable
changes-discarded = Modifications abandonnées. « Annuler » les restaure.
changes-dropped-title = { $count ->
    [one] { $count } modification n’a pas pu être conservée
   *[other] { $count } modifications n’ont pas pu être conservées
}
changes-dropped-text = { $archive } a changé. La liste montre les modifications qui restent.
changes-unreadable-title = Impossible d’ajouter ces éléments
changes-not-saved-title = L’archive { $archive } n’a pas été enregistrée
changes-not-saved-text = Vos modifications sont toujours là.
changes-leave-title = Enregistrer les modifications dans { $archive } ?
changes-leave-text = Sinon, elles seront perdues.
changes-save-first-title = Enregistrer d’abord les modifications ?
changes-save-first-text = { $archive } ne contient pas encore vos modifications : vous n’obtiendriez pas ce que montre la liste.
changes-reload-title = Recharger d’abord l’archive ?
changes-reload-text = Un autre programme a modifié { $archive } : cette liste n’est plus à jour.
