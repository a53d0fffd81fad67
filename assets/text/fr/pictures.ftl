pictures-size = { $pixels } px

pictures-none-reduced = aucune image réduite
pictures-reduced = { $count ->
    [one] { $count } image réduite à { $size }
   *[other] { $count } images réduites à { $size }
}
pictures-reduced-without-location = { $count ->
    [one] { $count } image réduite à { $size }, sans le lieu
   *[other] { $count } images réduites à { $size }, sans le lieu
}

picture-not-smaller = image non réduite, car une copie ne serait pas nettement plus petite
picture-not-needed = image non réduite, car elle tient telle quelle
picture-has-text = image non réduite, pour que son texte et ses traits restent nets
picture-damaged = pas de réduction, car le fichier est endommagé ou n’est pas une image
picture-unread = image non réduite, car elle n’a pas pu être lue ou a changé
picture-animated = image non réduite, car elle est animée
picture-other-kind = image non réduite, car elle n’est ni en JPEG ni en PNG
picture-rare-coding = image non réduite, car c’est un type rare de JPEG, comme le CMJN
picture-too-large = image non réduite, car elle est trop grande pour être décodée
note-pictures-small-already = { $count ->
    [one] { $count } image n’est pas réduite, car une copie ne serait pas nettement plus petite.
   *[other] { $count } images ne sont pas réduites, car les copies ne seraient pas nettement plus petites.
}
note-location-remains = image incluse telle quelle : elle indique toujours où elle a été prise
note-location-may-remain = { $count ->
    [one] { $count } image est incluse telle quelle et peut encore indiquer où elle a été prise.
   *[other] { $count } images sont incluses telles quelles et peuvent encore indiquer où elles ont été prises.
}
note-originals-kept-for-pictures = Les originaux ont été conservés, car des copies réduites des images ne peuvent pas les remplacer.
