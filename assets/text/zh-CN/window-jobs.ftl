job-compressing = 正在压缩
job-extracting = 正在解压
job-testing = 正在测试
job-converting = 正在转换
job-saving = 正在保存

job-waiting = 等待中
job-preparing = 正在准备…
job-finishing = 正在校验并保存…
job-cancelling = 正在取消…
job-amount-of-total = { $done } / { $total }
job-paused-at = 已在 { $done } 处暂停
job-paused-at-of-total = 已在 { $done } / { $total } 处暂停
job-speed = { $size }/秒
job-time-left = 剩余 { $time }
job-no-saving-so-far = 目前未减小
job-saving-so-far = 目前减小 { $percent }%
job-pause = 暂停
job-resume = 继续

job-extracted-one = 已解压到 { $folder }，名为“{ $name }”
job-extracted-several = 已解压到 { $folder }，共 { $count } 个项目
job-extracted-scattered = 已解压到多个文件夹，共 { $count } 个项目
job-saved-one = 已保存到 { $folder }
job-saved-several = 已保存到 { $folder }，共 { $count } 个文件
job-saved-scattered = 已保存到多个文件夹，共 { $count } 个文件
job-ready-to-drag-one = 可从这里拖出“{ $name }”
job-ready-to-drag-several = 可从这里拖出 { $count } 个项目
job-nothing-handed-over = 未传送任何内容
job-left-out = 已排除：{ $list }

job-review = 查看
job-notes = { $count } 条说明
job-dismiss = 关闭
job-drag = 从 { $name } 拖出
job-drag-tip = 可拖到文件夹、邮件或聊天中

quick-title = 正在解压
quick-stays = 可能缺少部分内容
quick-failed = 解压失败
quick-look-inside = 查看内容
