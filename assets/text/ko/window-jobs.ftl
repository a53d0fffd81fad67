job-compressing = 압축 중
job-extracting = 압축 푸는 중
job-testing = 테스트 중
job-converting = 변환 중
job-saving = 저장 중

job-waiting = 대기 중
job-preparing = 준비 중…
job-finishing = 검증 및 저장 중…
job-cancelling = 취소 중…
job-amount-of-total = { $done } / { $total }
job-paused-at = { $done }에서 일시 중지됨
job-paused-at-of-total = { $done } / { $total }에서 일시 중지됨
job-speed = { $size }/초
job-time-left = { $time } 남음
job-no-saving-so-far = 아직 줄지 않음
job-saving-so-far = 현재 { $percent }% 감소
job-pause = 일시 중지
job-resume = 계속

job-extracted-one = { $folder }에 “{ $name }” 이름으로 풀림
job-extracted-several = { $folder }에 항목 { $count }개로 풀림
job-extracted-scattered = 여러 폴더에 항목 { $count }개로 풀림
job-saved-one = { $folder }에 저장됨
job-saved-several = { $folder }에 파일 { $count }개로 저장됨
job-saved-scattered = 여러 폴더에 파일 { $count }개로 저장됨
job-ready-to-drag-one = 여기서 “{ $name }” 항목을 끌 수 있음
job-ready-to-drag-several = 여기서 항목 { $count }개를 끌 수 있음
job-nothing-handed-over = 전달된 항목 없음
job-left-out = 제외됨: { $list }

job-review = 살펴보기
job-notes = 참고 { $count }개
job-dismiss = 닫기
job-drag = { $name }에서 끌기
job-drag-tip = 폴더, 메일 또는 채팅으로 끌어 놓으세요

quick-title = 압축 푸는 중
quick-stays = 빠진 항목이 있을 수 있습니다
quick-failed = 압축을 풀지 못했습니다
quick-look-inside = 내용 보기
