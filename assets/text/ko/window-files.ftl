drop-to-open = 놓아서 내용 보기
drop-to-draft = 놓아서 새 압축 파일에 추가
drop-file-into-folder = { $name } 항목을 { $folder } 폴더에
drop-items-into-folder = 항목 { $count }개를 { $folder } 폴더에
drop-add-to = { $archive }에 추가
drop-open = 열기
drop-open-detail = 별도의 탭에서
drop-new-archive = 새 압축 파일
drop-waiting-archive = 새 압축 파일에 추가
drop-new-archive-detail = { $archive } 파일은 그대로 유지
drop-target = { $headline }. { $detail }
drop-where-file = { $name } 항목을 어디에 넣을까요?
drop-where-items = 항목 { $count }개를 어디에 넣을까요?
drop-where-text = { $archive }에 추가한 항목은 저장해야 반영됩니다.
drop-pasted-name = 붙여넣은 데이터

partial-mark = 불완전

pick-add-folder = 폴더 추가
pick-add-files = 파일 추가
pick-open = 압축 파일 열기
pick-save-in = 압축 파일을 저장할 위치
pick-folder-for-archives = 새 압축 파일을 저장할 폴더
pick-folder-for-extracting = 압축을 풀 폴더
pick-extract-to = 압축을 풀 위치
pick-save-as = 압축 파일을 다른 이름으로 저장
pick-save-copy = 파일을 다른 이름으로 저장
pick-filter-archives = 압축 파일
pick-filter-all = 모든 파일
pick-no-dialog = 이 데스크톱에는 파일 대화 상자가 없습니다. xdg-desktop-portal 또는 zenity를 설치하거나 여기에 경로를 입력하세요.
pick-path-field = 경로
pick-replace-title = “{ $name }” 파일을 바꿀까요?
pick-replace-text = 기존 파일은 사라집니다.
pick-replace = 바꾸기

handover-nothing = 선택한 항목이 없습니다.
handover-extracting = 압축 푸는 중…
handover-copied = 항목 { $count }개를 복사했습니다. Packhorse가 열려 있는 동안 폴더에 붙여넣으세요.
handover-program-title = “{ $name }” 파일은 프로그램 또는 스크립트입니다
handover-program-text = 열면 실행될 수 있고, 사용자가 할 수 있는 모든 일을 할 수 있게 됩니다. 출처를 신뢰할 때만 계속하세요.
handover-program-open = 그래도 열기
handover-edited = { $name } 파일이 변경되었습니다. 유지하려면 { $archive } 파일을 저장하세요.
handover-unsaved-title = “{ $name }” 파일이 변경되었습니다
handover-unsaved-text = 변경 내용은 { $archive }에 다시 넣을 수 없으며 Packhorse를 닫으면 사라집니다. 유지하려면 파일을 다른 곳에 저장하세요.
handover-new-title = “{ $name }” 파일이 임시 폴더에 있습니다
handover-new-text = { $name } 파일과 같은 위치에 저장되어 Packhorse를 닫으면 사라집니다. 유지하려면 압축 파일에 추가하거나 다른 곳에 저장하세요.
handover-new-add = 압축 파일에 추가
handover-new-discard = 버리기
handover-save-copy = 사본 저장…
handover-not-now = 나중에
handover-saved-copy = 저장됨: { $path }

drag-unsupported = 이 데스크톱에서는 Packhorse에서 끌어 놓을 수 없습니다. “압축 풀기”나 “폴더에서 보기”를 사용하세요.
drag-too-early = 제때 준비되지 않아 놓지 못했습니다

explorer-menu = 파일 탐색기 메뉴
