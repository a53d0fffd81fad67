### The job strip at the bottom of the window.

## What a job is doing. The name of a file may follow.

job-compressing = Compressing
job-extracting = Extracting
job-testing = Testing
job-converting = Converting
job-saving = Saving

## How far it has come.

job-waiting = Waiting
job-preparing = Getting ready…
job-finishing = Checking and saving…
job-cancelling = Cancelling…
job-amount-of-total = { $done } of { $total }
job-paused-at = Paused at { $done }
job-paused-at-of-total = Paused at { $done } of { $total }
job-speed = { $size }/s
job-time-left = { $time } left
job-no-saving-so-far = no smaller so far
job-saving-so-far = { $percent }% smaller so far
job-pause = Pause
job-resume = Resume

## Where its result is. Each follows the name of the archive.

job-extracted-one = extracted as “{ $name }” in { $folder }
job-extracted-several = extracted as { $count } items in { $folder }
job-extracted-scattered = extracted as { $count } items in several folders
job-saved-one = saved in { $folder }
job-saved-several = saved as { $count } files in { $folder }
job-saved-scattered = saved as { $count } files in several folders
job-ready-to-drag-one = “{ $name }” ready to drag from here
job-ready-to-drag-several = { $count } items ready to drag from here
job-nothing-handed-over = nothing was handed over
job-left-out = left out: { $list }

## What can be done with it.

job-review = Review
job-notes = { $count ->
    [one] { $count } note
   *[other] { $count } notes
}
job-dismiss = Dismiss
job-drag = Drag from { $name }
job-drag-tip = Drag it into a folder, a mail or a chat

## The small window that extracts at once.

quick-title = Extracting
quick-stays = Something may be missing
quick-failed = Extracting has failed
quick-look-inside = Look inside
