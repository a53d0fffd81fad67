pictures-size = { $pixels } px

pictures-none-reduced = nenhuma imagem reduzida
pictures-reduced = { $count ->
    [one] { $count } imagem reduzida para { $size }
   *[other] { $count } imagens reduzidas para { $size }
}
pictures-reduced-without-location = { $count ->
    [one] { $count } imagem reduzida para { $size }, sem localização
   *[other] { $count } imagens reduzidas para { $size }, sem localização
}

picture-not-smaller = imagem não reduzida porque uma cópia não ficaria claramente menor
picture-not-needed = imagem não reduzida porque já cabe como está
picture-has-text = imagem não reduzida para que o texto e as linhas continuem nítidos
picture-damaged = sem redução porque o arquivo está danificado ou não é uma imagem
picture-unread = imagem não reduzida porque não pôde ser lida ou foi alterada
picture-animated = imagem não reduzida porque é animada
picture-other-kind = imagem não reduzida porque não é JPEG nem PNG
picture-rare-coding = imagem não reduzida porque é um tipo raro de JPEG, como CMYK
picture-too-large = imagem não reduzida porque é grande demais para decodificar
note-pictures-small-already = { $count ->
    [one] { $count } imagem não é reduzida porque uma cópia não ficaria claramente menor.
   *[other] { $count } imagens não são reduzidas porque as cópias não ficariam claramente menores.
}
note-location-remains = entra sem alterações e, por isso, ainda mostra onde foi tirada
note-location-may-remain = { $count ->
    [one] { $count } imagem entra sem alterações e ainda pode mostrar onde foi tirada.
   *[other] { $count } imagens entram sem alterações e ainda podem mostrar onde foram tiradas.
}
note-originals-kept-for-pictures = Os originais foram mantidos porque cópias reduzidas das imagens não podem substituí-los.
