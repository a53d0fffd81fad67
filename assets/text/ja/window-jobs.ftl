job-compressing = 圧縮中
job-extracting = 展開中
job-testing = テスト中
job-converting = 変換中
job-saving = 保存中

job-waiting = 待機中
job-preparing = 準備中…
job-finishing = 検証して保存中…
job-cancelling = キャンセル中…
job-amount-of-total = { $done } / { $total }
job-paused-at = { $done } で一時停止中
job-paused-at-of-total = { $done } / { $total } で一時停止中
job-speed = { $size }/秒
job-time-left = 残り { $time }
job-no-saving-so-far = 現時点で削減なし
job-saving-so-far = 現時点で { $percent }% 削減
job-pause = 一時停止
job-resume = 再開

job-extracted-one = { $folder } に「{ $name }」として展開しました
job-extracted-several = { $folder } に { $count } 個の項目として展開しました
job-extracted-scattered = 複数のフォルダーに { $count } 個の項目として展開しました
job-saved-one = { $folder } に保存しました
job-saved-several = { $folder } に { $count } 個のファイルとして保存しました
job-saved-scattered = 複数のフォルダーに { $count } 個のファイルとして保存しました
job-ready-to-drag-one = 「{ $name }」をここからドラッグできます
job-ready-to-drag-several = { $count } 個の項目をここからドラッグできます
job-nothing-handed-over = 何も渡していません
job-left-out = 除外: { $list }

job-review = 確認
job-notes = 補足 { $count } 件
job-dismiss = 閉じる
job-drag = { $name } からドラッグ
job-drag-tip = フォルダー、メール、チャットにドラッグできます

quick-title = 展開中
quick-stays = 足りないものがあるかもしれません
quick-failed = 展開できませんでした
quick-look-inside = 中身を見る
