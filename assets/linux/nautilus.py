"""Adds "Compress with Packhorse" and "Extract here" to the menu of Nautilus (GNOME Files)."""

from gi.repository import Gio, GLib, GObject, Nautilus

# Written by packaging/translate-entries.
LABELS = {
    "C": ("Compress with Packhorse", "Extract here"),
    "de": ("Mit Packhorse komprimieren", "Hier extrahieren"),
    "es": ("Comprimir con Packhorse", "Extraer aquí"),
    "fr": ("Compresser avec Packhorse", "Extraire ici"),
    "ja": ("Packhorse で圧縮", "ここに展開"),
    "ko": ("Packhorse로 압축", "여기에 압축 풀기"),
    "pt_BR": ("Compactar com o Packhorse", "Extrair aqui"),
    "ru": ("Сжать в Packhorse", "Извлечь сюда"),
    "zh_CN": ("用 Packhorse 压缩", "解压到此处"),
}


class PackhorseMenu(GObject.GObject, Nautilus.MenuProvider):
    def get_file_items(self, *arguments):
        # Before version 43, Nautilus passes its window first.
        files = arguments[-1]
        paths = [file.get_location().get_path() for file in files]
        if not paths or None in paths:
            return []
        compress, extract = next(LABELS[name] for name in GLib.get_language_names() if name in LABELS)
        items = [self.item(compress, "--compress", paths)]
        if all(self.is_archive(file) for file in files):
            items.append(self.item(extract, "--extract-here", paths))
        return items

    @staticmethod
    def is_archive(file):
        app = Gio.DesktopAppInfo.new("packhorse.desktop")
        return file.get_mime_type() in app.get_supported_types()

    @staticmethod
    def item(label, option, paths):
        item = Nautilus.MenuItem(name=f"Packhorse::{option}", label=label)
        command = ["packhorse", option, "--", *paths]
        item.connect("activate", lambda _: Gio.Subprocess.new(command, Gio.SubprocessFlags.NONE))
        return item
