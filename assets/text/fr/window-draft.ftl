draft-add = Ajouter
draft-looking = Analyse des dossiers…
draft-needs-container = { $chosen } n’accepte pas les dossiers : ce sera un { $format }
draft-use-format = Utiliser { $format }
draft-unreadable = { $count ->
    [one] Impossible d’inclure { $count } élément
   *[other] Impossible d’inclure { $count } éléments
}
draft-unreadable-title = Impossible d’inclure ces éléments
draft-windows-names = { $count ->
    [one] { $count } nom ne fonctionnera pas sous Windows
   *[other] { $count } noms ne fonctionneront pas sous Windows
}
draft-windows-names-show = Voir
draft-windows-names-shown = Noms qui ne fonctionneront pas sous Windows. Survolez-en un pour savoir pourquoi.
draft-scanning-count = { $count ->
    [one] Analyse… { $count } élément pour l’instant
   *[other] Analyse… { $count } éléments pour l’instant
}
draft-system-files-included = fichiers système inclus
draft-system-files-leave-out = Exclure
draft-system-files-include = Inclure
draft-undo-removal = Annuler le retrait

draft-scanning = Analyse…
draft-becomes = De { $size } à
draft-becomes-roughly = De { $size } à environ
draft-refining = Affinage…
draft-larger = { $size } de plus que les fichiers
draft-hardly-shrinks = Déjà compressé : gain minime
draft-copies = { $size } sont des copies d’autres fichiers ; { $format } ne les stockerait qu’une fois.
draft-switch-format = Passer à { $format }

fit-menu = Limiter à…
fit-mail = { $size }, pour un e-mail
fit-strict-mail = { $size }, pour messagerie stricte
fit-stick = { $size }, pour une clé FAT32
fit-other = Autre taille…
fit-field = Taille maximale
fit-field-hint = Par ex. 100 Mo
fit-remove = Retirer la limite de taille
fit-parts = Environ { $count } parties ; chacune tiendra
fit-at-level = Trop gros à ce niveau : { $level } sera utilisé
fit-spare = Tiendra, avec { $size } de marge
fit-barely = Devrait tenir tout juste
fit-not = Ne tiendra pas : ≈ { $size } de trop
fit-each = Chaque archive tiendra
fit-not-each = Certaines archives ne tiendront pas
fit-pictures = Tiendra, avec des images aussi grandes que possible
fit-offer-pictures = Images réduites
fit-offer-pictures-size = donneraient ≈ { $size }
fit-offer-mail = Trop gros pour la plupart des e-mails
fit-offer-mail-link = Limiter à { $size }

remedies-looking = Recherche de solutions pour tenir dans { $limit }…
remedies-over = { $size }, c’est plus que { $limit }. Choisissez une solution :
remedies-close = C’est très proche de { $limit }. Par précaution :
remedies-nothing-works = Rien ne permet de tenir dans { $limit }
remedies-awaited-pictures = Essai avec des images réduites…
remedies-series = Plusieurs archives, chacune s’ouvre seule
remedies-series-line = Rien n’est perdu. Envoyez-les une par une.
remedies-series-names = { $first } et suivantes. Envoyez-les une par une.
remedies-split = Une archive, fractionnée en parties de { $size }
remedies-split-line = Il les faut toutes au destinataire, et un programme qui les réunit.
remedies-pictures-offer-line = Des détails sont perdus. Vos originaux ne changent pas.
remedies-pictures-taken = { $count ->
    [one] { $count } image sera réduite à { $size }
   *[other] { $count } images seront réduites à { $size }
}
remedies-pictures-if-needed = Images réduites, seulement si nécessaire
remedies-pictures-line = Les copies perdent leur lieu. Vos originaux ne changent pas.
remedies-pictures-line-with-location = Les copies indiquent le lieu de la photo. Vos originaux restent.
remedies-pictures-fit = Ajuster
remedies-keep-location = Garder le lieu
remedies-compare = Comparer…
remedies-show-files = Voir
remedies-files-shown = Les fichiers qui seraient exclus
remedies-left-out = { $count ->
    [one] { $count } fichier est exclu
   *[other] { $count } fichiers sont exclus
}
remedies-format-changed = Le format est maintenant { $format }
remedies-undo = Annuler
remedies-undo-named = Annuler : { $remedy }

draft-save-as = Enregistrer sous
draft-name-field = Nom de l’archive
draft-one-each = Un .{ $extension } chacun
draft-beside-each = Près de chacun
draft-folder = Choisir le dossier
draft-folder-tip =
    { $path }
    Cliquez pour choisir un autre dossier
draft-compress = Compresser
draft-fallback-name = Archive

options-more-formats = Plus
options-more = Mot de passe, parties, etc.
options-each = Une archive par élément
options-trash = Mettre les originaux à la corbeille
options-trash-tip = Seulement une fois l’archive vérifiée et enregistrée
options-no-trash = Avec des images réduites, les originaux ne vont jamais à la corbeille.
options-no-password = Pour un mot de passe, choisissez zip ou 7z.
options-hide-names = Masquer aussi les noms
options-password-hides-names = AES-256. S’ouvre avec 7-Zip, Keka ou Packhorse, mais pas avec Windows ou macOS seuls. Un mot de passe perdu est irrécupérable.
options-password-shows-names = AES-256. L’extracteur de Windows ne peut pas l’ouvrir, et les noms restent visibles. Un mot de passe perdu est irrécupérable.
options-parts-field = Taille de chaque partie
options-parts-hint = Fractionner en parties, ex. 25 Mo
options-parts-advice = Envoyez toutes les parties. Aucune ne s’ouvre seule.
options-ppmd = PPMd (texte)
options-needs-password-and-parts = Exige mot de passe, toutes les parties et 7-Zip ou Keka
options-needs-parts = Exige toutes les parties et 7-Zip, Keka ou Packhorse
options-needs-password = S’ouvre avec le mot de passe dans 7-Zip, Keka, etc.

options-parts-need-unit = Indiquez la taille des parties avec une unité, comme 25 Mo
options-password-impossible = { $format } n’accepte pas de mot de passe. Choisissez zip ou 7z, ou effacez-le
options-password-not-repeated = Saisissez de nouveau le mot de passe
options-passwords-differ = Les deux mots de passe sont différents
options-name-has-slash = Un nom ne peut pas contenir de barre oblique

in-use-exclusions = Sans { $patterns }
in-use-password = Mot de passe
in-use-visible-names = Noms visibles
in-use-parts = Parties de { $size }
in-use-limit = Limite de { $size }
in-use-series = Plusieurs archives
in-use-pictures = Images réduites
in-use-each = Une archive chacun
in-use-trash = Originaux à la corbeille
in-use-system-files = Fichiers système inclus

options-exclude-hint = Exclure, ex. *.tmp, Brouillons
options-exclude-field = Noms à exclure
preset-name-hint = Garder ces options sous le nom…
preset-name-field = Nom du profil
preset-save = Créer le profil
preset-replace = Remplacer le profil
preset-saved = Profil « { $name } » enregistré
