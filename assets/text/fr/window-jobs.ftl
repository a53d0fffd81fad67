job-compressing = Compression
job-extracting = Extraction
job-testing = Test
job-converting = Conversion
job-saving = Enregistrement

job-waiting = En attente
job-preparing = Préparation…
job-finishing = Vérification et enregistrement…
job-cancelling = Annulation…
job-amount-of-total = { $done } sur { $total }
job-paused-at = En pause à { $done }
job-paused-at-of-total = En pause à { $done } sur { $total }
job-speed = { $size }/s
job-time-left = encore { $time }
job-no-saving-so-far = aucun gain pour l’instant
job-saving-so-far = { $percent } % de moins pour l’instant
job-pause = Pause
job-resume = Reprendre

job-extracted-one = extrait sous le nom « { $name } » dans { $folder }
job-extracted-several = extrait en { $count } éléments dans { $folder }
job-extracted-scattered = extrait en { $count } éléments dans plusieurs dossiers
job-saved-one = enregistré dans { $folder }
job-saved-several = enregistré en { $count } fichiers dans { $folder }
job-saved-scattered = enregistré en { $count } fichiers dans plusieurs dossiers
job-ready-to-drag-one = vous pouvez faire glisser « { $name } » d’ici
job-ready-to-drag-several = vous pouvez faire glisser { $count } éléments d’ici
job-nothing-handed-over = rien n’a été transmis
job-left-out = exclus : { $list }

job-review = Examiner
job-notes = { $count ->
    [one] { $count } note
   *[other] { $count } notes
}
job-dismiss = Fermer
job-drag = Faire glisser depuis { $name }
job-drag-tip = À faire glisser dans un dossier, un e-mail ou une discussion

quick-title = Extraction
quick-stays = Il manque peut-être quelque chose
quick-failed = L’extraction a échoué
quick-look-inside = Voir le contenu
