command-compress-or-extract = 压缩或解压
command-add-files = 添加文件…
command-add-folder = 添加文件夹…
command-open = 打开压缩包…
command-extract-to = 解压到…
command-extract-selection = 解压所选项
command-extract-selection-to = 将所选项解压到…
command-test = 测试
command-convert = 转换…
command-compress-instead = 改为压缩它
command-open-entry = 用默认应用打开
command-show-in-folder = 在文件夹中显示
command-copy = 复制
command-new-folder = 新建文件夹…
command-rename = 重命名…
command-move-to = 移到文件夹…
command-remove = 移除
command-clear = 全部移除
command-undo = 撤销
command-redo = 重做
command-save = 保存
command-save-as = 另存为…
command-discard = 放弃
command-reload = 重新加载
command-select-all = 全选
command-find = 搜索
command-toggle-map = 切换列表和分布图
command-toggle-preview = 显示或隐藏预览
command-compare = 比较格式…
command-next-tab = 下一个标签页
command-previous-tab = 上一个标签页
command-close-tab = 关闭标签页
command-preferences = 设置…
command-shortcuts = 键盘快捷键
command-about = 关于 Packhorse
command-quit = 退出

button-ok = 确定
button-cancel = 取消
button-close = 关闭
button-see-why = 查看原因
button-discard-changes = 放弃更改
button-enter-password = 输入密码…
window-more-below = 下方还有更多
window-working-it-out = 正在计算…
window-items = { $count } 个项目
window-selected = 已选择 { $count } 项
window-about-size = ≈ { $size }
window-sentence = { $text }。
window-list-separator = 、

password-field = 密码
password-repeat-field = 再次输入密码
password-show = 显示
password-hide = 隐藏

tabs-draft = 新建压缩包
tabs-menu = 菜单
tabs-open = 打开…
tabs-all = 全部 { $count } 个
tabs-all-tip = 列出已打开的压缩包
tabs-not-saved = 未保存
tabs-close = 关闭 { $archive }

start-drop-headline = 拖入文件即可压缩
start-drop-hint = 或拖入压缩包，查看内容并解压
start-add-headline = 添加文件即可压缩
start-add-hint = 或打开压缩包，查看内容并解压
start-recent = 最近使用

quit-title = 有 { $count } 个任务尚未完成
quit-text = 现在退出不会留下写了一半的文件，原文件也不受影响。
quit-text-while-saving = { quit-text }对 { $archive } 的更改将丢失。
quit-keep-working = 继续任务
quit-stop = 停止并退出

window-no-display = 无法显示窗口：没有可用的显示器。{ -commands-still-work }
window-no-opengl = 无法显示窗口：无法启动 OpenGL。{ -commands-still-work }
window-crashed = 无法显示窗口：缺少所需的系统库，或发生了内部错误（RUST_BACKTRACE=1 可显示具体原因）。{ -commands-still-work }
-commands-still-work = 命令仍可使用；请参阅 packhorse --help。

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = PgUp
key-page-down = PgDn
key-delete = Delete

language-no-font-title = Packhorse 正以英文显示
language-no-font = 此电脑没有适用于你的语言（{ $language }）的字体。请安装 Noto Sans CJK 等字体，然后重新启动 Packhorse。
