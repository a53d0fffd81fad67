drop-to-open = 松开即可查看内容
drop-to-draft = 松开即可添加到新压缩包
drop-file-into-folder = 将 { $name } 放入文件夹 { $folder }
drop-items-into-folder = 将 { $count } 个项目放入文件夹 { $folder }
drop-add-to = 添加到 { $archive }
drop-open = 打开
drop-open-detail = 在单独的标签页中
drop-new-archive = 新建压缩包
drop-waiting-archive = 添加到新压缩包
drop-new-archive-detail = { $archive } 保持不变
drop-target = { $headline }。{ $detail }
drop-where-file = 要将 { $name } 放到哪里？
drop-where-items = 要将 { $count } 个项目放到哪里？
drop-where-text = 添加到 { $archive } 的内容要到保存时才会写入。
drop-pasted-name = 粘贴的数据

partial-mark = 不完整

pick-add-folder = 添加文件夹
pick-add-files = 添加文件
pick-open = 打开压缩包
pick-save-in = 将压缩包保存到
pick-folder-for-archives = 存放新压缩包的文件夹
pick-folder-for-extracting = 存放解压文件的文件夹
pick-extract-to = 解压到
pick-save-as = 将压缩包另存为
pick-save-copy = 将文件另存为
pick-filter-archives = 压缩包
pick-filter-all = 所有文件
pick-no-dialog = 此桌面没有文件对话框。请安装 xdg-desktop-portal 或 zenity，或在此输入路径。
pick-path-field = 路径
pick-replace-title = 要替换“{ $name }”吗？
pick-replace-text = 现有文件将丢失。
pick-replace = 替换

handover-nothing = 未选择任何项目。
handover-extracting = 正在解压…
handover-copied = 已复制 { $count } 个项目。请在 Packhorse 保持打开时粘贴到文件夹中。
handover-program-title = “{ $name }”是程序或脚本
handover-program-text = 打开它可能会使其运行，届时你能做的事它都能做。请仅在信任其来源时继续。
handover-program-open = 仍然打开
handover-edited = { $name } 已更改。保存 { $archive } 即可保留更改。
handover-unsaved-title = “{ $name }”已更改
handover-unsaved-text = 你的更改无法存回 { $archive }，Packhorse 关闭后就会丢失。要保留更改，请将文件保存到其他位置。
handover-new-title = “{ $name }”位于临时文件夹中
handover-new-text = 它保存在 { $name } 所在的位置，Packhorse 关闭后就会丢失。要保留它，请添加到压缩包或保存到其他位置。
handover-new-add = 添加到压缩包
handover-new-discard = 放弃
handover-save-copy = 保存副本…
handover-not-now = 以后再说
handover-saved-copy = 已保存为 { $path }

drag-unsupported = 此桌面不接受从 Packhorse 拖出的内容。请改用“解压”或“在文件夹中显示”。
drag-too-early = 未能及时准备好，因此没有放下

explorer-menu = 文件资源管理器的菜单
