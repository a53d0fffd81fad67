command-compress-or-extract = Compresser ou extraire
command-add-files = Ajouter fichiers…
command-add-folder = Ajouter dossier…
command-open = Ouvrir une archive…
command-extract-to = Extraire vers…
command-extract-selection = Extraire la sélection
command-extract-selection-to = Extraire la sélection vers…
command-test = Tester
command-convert = Convertir…
command-compress-instead = Le compresser plutôt
command-open-entry = Ouvrir avec l’appli par défaut
command-show-in-folder = Voir le dossier
command-copy = Copier
command-new-folder = Nouveau dossier…
command-rename = Renommer…
command-move-to = Déplacer vers…
command-remove = Retirer
command-clear = Tout retirer
command-undo = Annuler
command-redo = Rétablir
command-save = Enregistrer
command-save-as = Enregistrer sous…
command-discard = Abandonner
command-reload = Recharger
command-select-all = Tout sélectionner
command-find = Rechercher
command-toggle-map = Liste ou carte
command-toggle-preview = Afficher ou masquer l’aperçu
command-compare = Comparer les formats…
command-next-tab = Onglet suivant
command-previous-tab = Onglet précédent
command-close-tab = Fermer l’onglet
command-preferences = Préférences…
command-shortcuts = Raccourcis clavier
command-about = À propos de Packhorse
command-quit = Quitter

button-ok = OK
button-cancel = Annuler
button-close = Fermer
button-see-why = Pourquoi ?
button-discard-changes = Ne pas enregistrer
button-enter-password = Saisir le mot de passe…
window-more-below = Suite plus bas
window-working-it-out = Calcul en cours…
window-items = { $count ->
    [one] { $count } élément
   *[other] { $count } éléments
}
window-selected = { $count ->
    [one] { $count } sélectionné
   *[other] { $count } sélectionnés
}
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = Mot de passe
password-repeat-field = Répétez le mot de passe
password-show = Voir
password-hide = Masquer

tabs-draft = Nouvelle archive
tabs-menu = Menu
tabs-open = Ouvrir…
tabs-all = Tous ({ $count })
tabs-all-tip = Lister les archives ouvertes
tabs-not-saved = non enregistré
tabs-close = Fermer { $archive }

start-drop-headline = Déposez des fichiers pour les compresser
start-drop-hint = ou déposez une archive pour voir son contenu et l’extraire
start-add-headline = Ajoutez des fichiers pour les compresser
start-add-hint = ou ouvrez une archive pour voir son contenu et l’extraire
start-recent = Récentes

quit-title = { $count ->
    [one] Une tâche n’est pas terminée
   *[other] { $count } tâches ne sont pas terminées
}
quit-text = Si vous quittez maintenant, il ne restera aucun fichier à moitié écrit et vos originaux seront intacts.
quit-text-while-saving = { quit-text } Les modifications apportées à { $archive } seront perdues.
quit-keep-working = Continuer
quit-stop = Arrêter et quitter

window-no-display = Impossible d’afficher la fenêtre : il n’y a pas d’écran où l’ouvrir. { -commands-still-work }
window-no-opengl = Impossible d’afficher la fenêtre : OpenGL n’a pas pu démarrer. { -commands-still-work }
window-crashed = Impossible d’afficher la fenêtre : il manque une bibliothèque système nécessaire, ou une erreur interne s’est produite (RUST_BACKTRACE=1 le précise). { -commands-still-work }
-commands-still-work = Les commandes fonctionnent toujours ; voir packhorse --help.

key-ctrl = Ctrl
key-shift = Maj
key-enter = Entrée
key-page-up = Pg préc
key-page-down = Pg suiv
key-delete = Suppr

language-no-font-title = Packhorse s’affiche en anglais
language-no-font = Cet ordinateur n’a pas de police pour votre langue ({ $language }). Installez-en une, comme Noto Sans CJK, puis relancez Packhorse.
