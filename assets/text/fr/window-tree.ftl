tree-files = Fichiers
tree-list = Liste
tree-map = Carte
tree-column-name = Nom
tree-column-size = Taille
tree-column-packed = Compr.
tree-column-saved = Gain
tree-column-modified = Modifié le
tree-sort-by-name = Trier par nom
tree-sort-by-size = Trier par taille
tree-sort-by-packed = Trier par taille compressée
tree-sort-by-saved = Trier par gain
tree-sort-by-modified = Trier par date de modification
tree-percent = { $percent } %
tree-packed = compressé { $size }
tree-unnamed = sans nom

tree-added = ajouté
tree-edited = modifié
tree-renamed = renommé
tree-moved = déplacé
tree-removed = retiré

tree-search-field = Rechercher
tree-searching = Recherche…
tree-found = { $count ->
    [one] { $count } élément trouvé
   *[other] { $count } éléments trouvés
}
tree-nothing-found = Aucun résultat
tree-clear-search = Effacer la recherche
tree-show-everything = Tout afficher

tree-move-one-to-top = Déplacer { $name } au premier niveau
tree-move-one-into = Déplacer { $name } dans { $folder }
tree-move-several-to-top = Déplacer { $count } éléments au premier niveau
tree-move-several-into = Déplacer { $count } éléments dans { $folder }

map-area-packed = Aire : taille compressée
map-area-original = Aire : taille d’origine
map-top = Tout
map-empty = Rien ici n’occupe d’espace
map-smaller-items = Petits éléments
map-tile = { $name } sur la carte
map-legend = Gain :
map-legend-under = moins de { $percent } %
map-legend-between = { $from }–{ $to } %
map-legend-from = { $percent } % ou plus

preview-select = Sélectionnez un fichier pour voir son contenu
preview-outdated = Rechargez pour voir le contenu des fichiers
preview-removed = Sera retiré à l’enregistrement
preview-folder = { $count ->
    [one] Dossier · { $count } fichier
   *[other] Dossier · { $count } fichiers
}
preview-reading = Lecture…
preview-empty = Le fichier est vide
preview-bad-picture = Cette image est trop grande pour l’aperçu, ou endommagée
preview-unknown-kind = Pas d’aperçu pour ce type de fichier
preview-cut-short = Seul le début est affiché.
preview-link = Lien vers { $target }
preview-text = Texte
preview-picture = Image, { $width } × { $height }
preview-picture-name = Aperçu de l’image
preview-bytes = { $count ->
    [one] { $count } octet
   *[other] { $count } octets
}
preview-encrypted = Chiffré
preview-checksum = CRC{ "\u00A0" }{ $checksum }
preview-executable = Exécutable
preview-open-in-tab = Ouvrir dans un onglet
preview-hide = Masquer l’aperçu
