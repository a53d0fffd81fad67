drop-to-open = Déposez pour voir le contenu
drop-to-draft = Déposez pour ajouter à la nouvelle archive
drop-file-into-folder = { $name }, dans le dossier { $folder }
drop-items-into-folder = { $count ->
    [one] { $count } élément, dans le dossier { $folder }
   *[other] { $count } éléments, dans le dossier { $folder }
}
drop-add-to = Ajouter à { $archive }
drop-open = Ouvrir
drop-open-detail = Dans un onglet à part
drop-new-archive = Nouvelle archive
drop-waiting-archive = Ajouter à la nouvelle archive
drop-new-archive-detail = { $archive } ne change pas
drop-target = { $headline }. { $detail }
drop-where-file = Où placer { $name } ?
drop-where-items = { $count ->
    [one] Où placer { $count } élément ?
   *[other] Où placer { $count } éléments ?
}
drop-where-text = Ce qui est ajouté à { $archive } reste en attente jusqu’à l’enregistrement.
drop-pasted-name = Données collées

partial-mark = incomplet

pick-add-folder = Ajouter un dossier
pick-add-files = Ajouter des fichiers
pick-open = Ouvrir une archive
pick-save-in = Enregistrer l’archive dans
pick-folder-for-archives = Dossier des nouvelles archives
pick-folder-for-extracting = Dossier des fichiers extraits
pick-extract-to = Extraire vers
pick-save-as = Enregistrer l’archive sous
pick-save-copy = Enregistrer le fichier sous
pick-filter-archives = Archives
pick-filter-all = Tous les fichiers
pick-no-dialog = Ce bureau n’a pas de sélecteur de fichiers. Installez xdg-desktop-portal ou zenity pour en avoir un, ou saisissez le chemin ici.
pick-path-field = Chemin
pick-replace-title = Remplacer « { $name } » ?
pick-replace-text = Le fichier existant sera perdu.
pick-replace = Remplacer

handover-nothing = Rien n’est sélectionné.
handover-extracting = Extraction…
handover-copied = { $count ->
    [one] { $count } élément copié. Collez-le dans un dossier tant que Packhorse est ouvert.
   *[other] { $count } éléments copiés. Collez-les dans un dossier tant que Packhorse est ouvert.
}
handover-program-title = « { $name } » est un programme ou un script
handover-program-text = L’ouvrir peut l’exécuter, et il pourrait alors faire tout ce que vous pouvez faire. Ne continuez que si sa provenance est sûre.
handover-program-open = Ouvrir quand même
handover-edited = { $name } a été modifié. Enregistrez { $archive } pour garder la modification.
handover-unsaved-title = « { $name } » a été modifié
handover-unsaved-text = Vos modifications ne peuvent pas être remises dans { $archive } et seront perdues à la fermeture de Packhorse. Enregistrez le fichier ailleurs pour les garder.
handover-new-title = « { $name } » est dans un dossier temporaire
handover-new-text = Ce fichier a été enregistré dans le même dossier que { $name } et sera perdu à la fermeture de Packhorse. Pour le garder, ajoutez-le à l’archive ou enregistrez-le ailleurs.
handover-new-add = Ajouter à l’archive
handover-new-discard = L’abandonner
handover-save-copy = Enregistrer une copie…
handover-not-now = Plus tard
handover-saved-copy = Enregistré sous { $path }

drag-unsupported = Ce bureau ne permet pas de faire glisser depuis Packhorse. Utilisez « Extraire » ou « Voir le dossier ».
drag-too-early = Rien n’a été déposé, car ce n’était pas prêt à temps

explorer-menu = Menu de l’Explorateur
