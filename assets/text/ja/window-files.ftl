drop-to-open = ドロップして中身を表示
drop-to-draft = ドロップして新規アーカイブに追加
drop-file-into-folder = { $name } をフォルダー { $folder } へ
drop-items-into-folder = { $count } 個の項目をフォルダー { $folder } へ
drop-add-to = { $archive } に追加
drop-open = 開く
drop-open-detail = 別のタブで
drop-new-archive = 新規アーカイブ
drop-waiting-archive = 新規アーカイブに追加
drop-new-archive-detail = { $archive } は変わりません
drop-target = { $headline }。{ $detail }
drop-where-file = { $name } をどこに入れますか?
drop-where-items = { $count } 個の項目をどこに入れますか?
drop-where-text = { $archive } に追加したものは、保存するまで書き込まれません。
drop-pasted-name = 貼り付けたデータ

partial-mark = 不完全

pick-add-folder = フォルダーの追加
pick-add-files = ファイルの追加
pick-open = アーカイブを開く
pick-save-in = アーカイブの保存先
pick-folder-for-archives = 新規アーカイブの保存先フォルダー
pick-folder-for-extracting = 展開先のフォルダー
pick-extract-to = 展開先
pick-save-as = アーカイブに名前を付けて保存
pick-save-copy = ファイルに名前を付けて保存
pick-filter-archives = アーカイブ
pick-filter-all = すべてのファイル
pick-no-dialog = このデスクトップにはファイル選択ダイアログがありません。xdg-desktop-portal か zenity をインストールするか、ここにパスを入力してください。
pick-path-field = パス
pick-replace-title = 「{ $name }」を置き換えますか?
pick-replace-text = 既存のファイルは失われます。
pick-replace = 置き換える

handover-nothing = 何も選択されていません。
handover-extracting = 展開中…
handover-copied = { $count } 個の項目をコピーしました。Packhorse を開いたまま、フォルダーに貼り付けてください。
handover-program-title = 「{ $name }」はプログラムまたはスクリプトです
handover-program-text = 開くと実行され、あなたと同じ権限であらゆる操作が行われる可能性があります。入手元を信頼できる場合にだけ続けてください。
handover-program-open = それでも開く
handover-edited = { $name } が変更されました。変更を残すには { $archive } を保存してください。
handover-unsaved-title = 「{ $name }」が変更されました
handover-unsaved-text = 変更は { $archive } に書き戻せず、Packhorse を閉じると失われます。残すには、ファイルを別の場所に保存してください。
handover-new-title = 「{ $name }」は一時フォルダーにあります
handover-new-text = { $name } と同じ場所に保存されており、Packhorse を閉じると失われます。残すには、アーカイブに追加するか、別の場所に保存してください。
handover-new-add = アーカイブに追加
handover-new-discard = 破棄
handover-save-copy = コピーを保存…
handover-not-now = 後で
handover-saved-copy = { $path } として保存しました

drag-unsupported = このデスクトップでは Packhorse からドラッグできません。「展開」か「フォルダーに表示」を使ってください。
drag-too-early = 準備が間に合わなかったため、ドロップされませんでした

explorer-menu = エクスプローラーのメニュー
