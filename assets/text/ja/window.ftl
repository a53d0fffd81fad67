command-compress-or-extract = 圧縮または展開
command-add-files = ファイル追加…
command-add-folder = フォルダー追加…
command-open = アーカイブを開く…
command-extract-to = 展開先を指定…
command-extract-selection = 選択項目を展開
command-extract-selection-to = 選択項目の展開先を指定…
command-test = テスト
command-convert = 変換…
command-compress-instead = 代わりに圧縮する
command-open-entry = 既定のアプリで開く
command-show-in-folder = フォルダーに表示
command-copy = コピー
command-new-folder = 新しいフォルダー…
command-rename = 名前の変更…
command-move-to = フォルダーへ移動…
command-remove = 削除
command-clear = すべて削除
command-undo = 元に戻す
command-redo = やり直す
command-save = 保存
command-save-as = 別名で保存…
command-discard = 破棄
command-reload = 再読み込み
command-select-all = すべて選択
command-find = 検索
command-toggle-map = 一覧とマップの切り替え
command-toggle-preview = プレビューの表示切り替え
command-compare = 形式を比較…
command-next-tab = 次のタブ
command-previous-tab = 前のタブ
command-close-tab = タブを閉じる
command-preferences = 設定…
command-shortcuts = キーボードショートカット
command-about = Packhorse について
command-quit = 終了

button-ok = OK
button-cancel = キャンセル
button-close = 閉じる
button-see-why = 理由を見る
button-discard-changes = 変更を破棄
button-enter-password = パスワードを入力…
window-more-below = 下に続きます
window-working-it-out = 計算中…
window-items = { $count } 個の項目
window-selected = { $count } 個を選択
window-about-size = ≈ { $size }
window-sentence = { $text }。
window-list-separator = 、

password-field = パスワード
password-repeat-field = パスワードの再入力
password-show = 表示
password-hide = 隠す

tabs-draft = 新規アーカイブ
tabs-menu = メニュー
tabs-open = 開く…
tabs-all = 全 { $count } 個
tabs-all-tip = 開いているアーカイブを一覧表示
tabs-not-saved = 未保存
tabs-close = { $archive } を閉じる

start-drop-headline = ファイルをドロップして圧縮
start-drop-hint = アーカイブをドロップすると、中身の確認や展開ができます
start-add-headline = ファイルを追加して圧縮
start-add-hint = アーカイブを開くと、中身の確認や展開ができます
start-recent = 最近使った項目

quit-title = { $count } 件の処理が終わっていません
quit-text = 今終了しても、書きかけのファイルは残らず、元のファイルにも影響はありません。
quit-text-while-saving = { quit-text }{ $archive } への変更は失われます。
quit-keep-working = 処理を続ける
quit-stop = 中止して終了

window-no-display = ウィンドウを表示できません: 表示先のディスプレイがありません。{ -commands-still-work }
window-no-opengl = ウィンドウを表示できません: OpenGL を起動できませんでした。{ -commands-still-work }
window-crashed = ウィンドウを表示できません: 必要なシステムライブラリがないか、内部エラーが発生しました (どちらかは RUST_BACKTRACE=1 で確認できます)。{ -commands-still-work }
-commands-still-work = コマンドは引き続き使えます。packhorse --help を参照してください。

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = PgUp
key-page-down = PgDn
key-delete = Delete

language-no-font-title = Packhorse を英語で表示しています
language-no-font = このコンピューターには、お使いの言語 ({ $language }) のフォントがありません。Noto Sans CJK などをインストールして、Packhorse を起動し直してください。
