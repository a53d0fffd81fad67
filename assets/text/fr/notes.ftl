note-empty = L’archive est vide.
note-no-checksums = Tout ou partie du contenu n’a pas de somme de contrôle : seule sa structure a pu être vérifiée.
note-listed-twice = figure plusieurs fois dans l’index de l’archive, mais ne compte qu’une fois
note-found-elsewhere = se trouvait ailleurs que ne l’indique l’index de l’archive
note-nothing-excluded = Rien ne correspond à « { $pattern } » : ce motif n’a rien exclu.
note-other-case = « { $pattern } » ne correspond qu’aux majuscules près, et a été compris ainsi.
note-system-files = { $summary }.
note-companions = { $count ->
    [one] { $count } fichier annexe de macOS (__MACOSX, ._*) exclu.
   *[other] { $count } fichiers annexes de macOS (__MACOSX, ._*) exclus.
}
note-mail-text = Le texte de l’e-mail a été exclu. Indiquez --only { $name } pour l’obtenir, ou --only '*' pour tout obtenir.
note-older-versions = { $count ->
    [one] { $count } ancienne version a été remplacée par une plus récente du même nom, et exclue.
   *[other] { $count } anciennes versions ont été remplacées par de plus récentes du même nom, et exclues.
}
note-no-content = élément exclu : il n’a pas de contenu propre
note-names-read-the-same = numéro ajouté, car un autre nom stocké se lit de la même façon
note-already-there = élément ignoré, car il existe déjà
note-replaced = élément remplacé
note-put-inside = son chemin sortait de la destination, l’élément a donc été placé à l’intérieur
note-unfit-for-windows = ne fonctionnera pas sous Windows : { $why }
note-extracted-so-far = { $count ->
    [one] { $count } fichier avait déjà été extrait.
   *[other] { $count } fichiers avaient déjà été extraits.
}
note-recovered-unchecked = Les fichiers récupérés n’ont pas pu être vérifiés : l’archive n’a qu’une somme de contrôle pour l’ensemble.
note-hard-links = { $count ->
    [one] { $format } n’accepte pas les liens physiques : { $count } fichier stocké en entier.
   *[other] { $format } n’accepte pas les liens physiques : { $count } fichiers stockés en entier.
}
note-folders-lost = { $format } n’accepte pas les dossiers : seul le fichier a été conservé.
note-comment-lost = Le commentaire de l’archive n’a pas été conservé.
note-date-lost = sa date n’a pas été conservée : gzip n’accepte que les années 1970 à 2106
note-password-kept = La nouvelle archive a le même mot de passe.
note-password-removed = La nouvelle archive n’a pas de mot de passe.
note-names-visible = Un zip ne peut pas masquer les noms de ses fichiers.
note-long-password = 7-Zip n’ouvrira pas ce zip, car son mot de passe dépasse { $limit } octets.
note-mimetype-not-encrypted = non chiffré, car les programmes s’en servent pour reconnaître le document
note-signature-voided = L’archive était signée, et cette modification invalide la signature. Signez-la de nouveau.
note-copied-unreadable = { $count ->
    [one] { $count } élément était déjà illisible avant la modification. Il a été copié tel quel.
   *[other] { $count } éléments étaient déjà illisibles avant la modification. Ils ont été copiés tels quels.
}
note-method-changed = Les fichiers compressés avec un fichier modifié ont changé de méthode : Packhorse ne peut pas écrire en { $method }.
note-mimetype-gone = sans lui, les programmes risquent de ne plus reconnaître le document
note-weak-cipher = Les nouveaux fichiers ont le chiffrement de l’archive, ZipCrypto, qui est facile à casser. Convertissez l’archive pour passer à AES.
note-more-open-than-added = L’archive peut être lue par des personnes qui n’ont pas accès à ce qui y a été ajouté.
note-password-unused = Le mot de passe n’a pas servi : l’archive n’en avait pas et n’en a pas reçu.
note-archive-kept = archive conservée, car { $why }
note-originals-kept = Les originaux ont été conservés, car tout n’est pas en sécurité dans l’archive.
note-partly-kept = ce qui a changé entre-temps ou n’est pas dans l’archive a été conservé
note-link-kept = c’est un lien : ni lui ni sa cible n’ont été mis à la corbeille
note-old-archive-kept = non remplacée, car elle contient peut-être des fichiers illisibles cette fois-ci ; la nouvelle archive porte un numéro
note-system-files-summary = { $count ->
    [one] { $count } fichier système exclu ({ $examples })
   *[other] { $count } fichiers système exclus ({ $examples })
}

note-bytes-before = L’archive se trouve dans un autre fichier : ce qui la précède ({ $size }) a été ignoré.
note-bytes-between = L’archive contient des données ({ $size }) étrangères à ses fichiers, qui ont été ignorées.
note-bytes-after = Des octets superflus après la fin de l’archive ont été ignorés.
note-no-end-mark = L’archive n’a pas de marque de fin : une coupure à certains endroits passerait inaperçue.
note-ends-in-zeros = L’archive se termine par une longue suite de zéros. Le téléchargement est peut-être inachevé, et des fichiers peuvent manquer ou être incomplets.
note-deletion-marks = { $count ->
    [one] L’archive marque { $count } élément à supprimer. Rien n’a été supprimé.
   *[other] L’archive marque { $count } éléments à supprimer. Rien n’a été supprimé.
}
note-for-installing = C’est un programme d’installation. Extraire ses fichiers ne les installe pas.
note-for-booting = Un ordinateur peut démarrer sur cette image, mais pas sur les fichiers qui en sont extraits.
note-for-running = C’est un programme. Les fichiers qu’il contient ne fonctionnent peut-être pas seuls.
note-for-message = C’est une partie d’un e-mail. Seuls son texte et ses pièces jointes sont extraits.
note-for-disk = Outre ces fichiers, l’image contient des données qui ne sont pas extraites, comme d’autres volumes ou des détails propres au Mac.
note-open-series = Archives trouvées : { $count }. Elles n’indiquent pas s’il en existe d’autres ; en cas de doute, demandez à l’expéditeur.
note-for-mac = Certains de ses fichiers ont des branches de ressources Mac, qui ne sont pas extraites.
note-unfinished = Le programme qui a écrit l’archive n’a pas terminé, mais la liste des fichiers a été retrouvée.

note-saved-unfit = enregistré sous « { $name } », car ce disque n’accepte pas son nom
note-saved-taken = enregistré sous « { $name } », car son nom était déjà pris
note-saved-twice = enregistré sous « { $name } », car l’archive contient deux éléments de ce nom
note-saved-not-a-folder = enregistré sous « { $name } », car un fichier ou un lien porte son nom
note-saved-incomplete = enregistré sous « { $name } », pour la partie qui a pu être lue

note-stored-not-unicode = stocké sous « { $name } », car son nom n’est pas en Unicode valide
note-stored-taken = stocké sous « { $name } », car son nom était déjà pris
note-stored-twice = stocké sous « { $name } », car un autre élément porte son nom

note-lost-owners = { $count ->
    [one] La nouvelle archive ne conserve pas les propriétaires de { $count } élément.
   *[other] La nouvelle archive ne conserve pas les propriétaires de { $count } éléments.
}
note-lost-special-bits = { $count ->
    [one] La nouvelle archive ne conserve pas les bits setuid, setgid ou sticky de { $count } élément.
   *[other] La nouvelle archive ne conserve pas les bits setuid, setgid ou sticky de { $count } éléments.
}
note-lost-attributes = { $count ->
    [one] La nouvelle archive ne conserve pas les attributs étendus de { $count } élément.
   *[other] La nouvelle archive ne conserve pas les attributs étendus de { $count } éléments.
}
note-lost-comments = { $count ->
    [one] La nouvelle archive ne conserve pas les commentaires de { $count } élément.
   *[other] La nouvelle archive ne conserve pas les commentaires de { $count } éléments.
}

windows-objection-character = Windows n’autorise pas < > : " \ | ? * dans un nom
windows-objection-ending = Windows n’autorise ni point ni espace à la fin d’un nom
windows-objection-reserved = Windows réserve ce nom
windows-objection-capitals = Windows le confond avec un autre nom ici, qui ne diffère que par les majuscules
windows-objection-too-long = son chemin est trop long pour de nombreux programmes Windows
