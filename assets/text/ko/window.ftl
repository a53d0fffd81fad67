command-compress-or-extract = 압축 또는 압축 풀기
command-add-files = 파일 추가…
command-add-folder = 폴더 추가…
command-open = 압축 파일 열기…
command-extract-to = 다른 곳에 풀기…
command-extract-selection = 선택 항목 풀기
command-extract-selection-to = 선택 항목을 다른 곳에 풀기…
command-test = 테스트
command-convert = 변환…
command-compress-instead = 대신 압축하기
command-open-entry = 기본 앱으로 열기
command-show-in-folder = 폴더에서 보기
command-copy = 복사
command-new-folder = 새 폴더…
command-rename = 이름 바꾸기…
command-move-to = 폴더로 이동…
command-remove = 제거
command-clear = 모두 제거
command-undo = 실행 취소
command-redo = 다시 실행
command-save = 저장
command-save-as = 별도 저장…
command-discard = 버리기
command-reload = 새로 고침
command-select-all = 모두 선택
command-find = 검색
command-toggle-map = 목록 또는 맵
command-toggle-preview = 미리 보기 표시 또는 숨기기
command-compare = 형식 비교…
command-next-tab = 다음 탭
command-previous-tab = 이전 탭
command-close-tab = 탭 닫기
command-preferences = 설정…
command-shortcuts = 바로 가기 키
command-about = Packhorse 정보
command-quit = 끝내기

button-ok = 확인
button-cancel = 취소
button-close = 닫기
button-see-why = 이유 보기
button-discard-changes = 변경 내용 버리기
button-enter-password = 암호 입력…
window-more-below = 아래에 더 있음
window-working-it-out = 계산 중…
window-items = 항목 { $count }개
window-selected = { $count }개 선택됨
window-about-size = ≈ { $size }
window-sentence = { $text }.
window-list-separator = { ", " }

password-field = 암호
password-repeat-field = 암호 다시 입력
password-show = 표시
password-hide = 숨기기

tabs-draft = 새 압축 파일
tabs-menu = 메뉴
tabs-open = 열기…
tabs-all = 전체 { $count }개
tabs-all-tip = 열린 압축 파일 목록 보기
tabs-not-saved = 저장 안 됨
tabs-close = { $archive } 닫기

start-drop-headline = 파일을 끌어 놓아 압축하세요
start-drop-hint = 압축 파일을 놓으면 내용을 보고 풀 수 있습니다
start-add-headline = 파일을 추가해 압축하세요
start-add-hint = 압축 파일을 열면 내용을 보고 풀 수 있습니다
start-recent = 최근 항목

quit-title = 작업 { $count }개가 끝나지 않았습니다
quit-text = 지금 끝내도 쓰다 만 파일은 남지 않으며 원본도 그대로 유지됩니다.
quit-text-while-saving = { quit-text } { $archive }의 변경 내용은 사라집니다.
quit-keep-working = 계속 작업
quit-stop = 중지하고 끝내기

window-no-display = 창을 표시할 수 없음: 창을 열 디스플레이가 없습니다. { -commands-still-work }
window-no-opengl = 창을 표시할 수 없음: OpenGL을 시작할 수 없습니다. { -commands-still-work }
window-crashed = 창을 표시할 수 없음: 필요한 시스템 라이브러리가 없거나 내부 오류가 발생했습니다(RUST_BACKTRACE=1로 확인할 수 있습니다). { -commands-still-work }
-commands-still-work = 명령은 계속 사용할 수 있습니다. packhorse --help를 참조하세요.

key-ctrl = Ctrl
key-shift = Shift
key-enter = Enter
key-page-up = PgUp
key-page-down = PgDn
key-delete = Delete

language-no-font-title = Packhorse가 영어로 표시됩니다
language-no-font = 이 컴퓨터에 사용 언어({ $language })의 글꼴이 없습니다. Noto Sans CJK 같은 글꼴을 설치하고 Packhorse를 다시 시작하세요.
