<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.packhorse.Packhorse</id>
  <name>Packhorse</name>
  <summary>Compress files and open archives</summary>
  <summary xml:lang="de">Dateien komprimieren und Archive öffnen</summary>
  <summary xml:lang="es">Comprimir archivos y abrir archivos comprimidos</summary>
  <summary xml:lang="fr">Compresser des fichiers et ouvrir des archives</summary>
  <summary xml:lang="ja">ファイルを圧縮し、アーカイブを開きます</summary>
  <summary xml:lang="ko">파일을 압축하고 압축 파일을 엽니다</summary>
  <summary xml:lang="pt_BR">Compactar arquivos e abrir arquivos compactados</summary>
  <summary xml:lang="ru">Сжатие файлов и открытие архивов</summary>
  <summary xml:lang="zh_CN">压缩文件和打开压缩包</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT OR Apache-2.0</project_license>
  <developer_name>The Packhorse contributors</developer_name>
  <description>
    <p>
      Drop files on Packhorse and it shows how small they will get before you compress them.
      Drop an archive on it to look inside and extract it.
    </p>
    <p>
      It makes zip, 7z, tar and gzip files on all cores and checks what it writes. It also opens
      rar, and archives whose names were saved in another language’s encoding.
    </p>
  </description>
  <launchable type="desktop-id">packhorse.desktop</launchable>
  <provides>
    <binary>packhorse</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
