### What went wrong. A problem follows the name of its file and a colon, so it has no capital and no full stop.

## Causes. Each $why is a whole clause from another group.

problem-cancelled = cancelled
problem-enough = stopped early
problem-read = cannot be read: { $why }
problem-write = cannot be written: { $why }
problem-no-space = not enough space on the disk: { $needed } is needed and { $free } is free
problem-exists = already exists
problem-not-an-archive = not an archive: { $why }
problem-damaged = damaged: { $why }
problem-over-limit = not saved: it would be about { $excess } over the limit of { $limit }
problem-too-large-alone = too large for an archive of { $limit }, even alone, so none was saved
problem-missing-from-series = this one of the archives is missing, so its files are too
problem-missing-part = this part of the split archive is missing
problem-unsupported = unsupported: { $why }
problem-limit = refused: { $why }
problem-password-needed = a password is needed
problem-wrong-password = wrong password
problem-other-password = it has another password, or is damaged
problem-changed = changed while it was being read
problem-special = left out: it is a device, pipe or socket
problem-link-outside = link not made: it points outside the destination, to { $target }
problem-link-failed = link not made: { $why }
problem-not-trashed = not moved to the trash: { $why }
problem-no-memory = there is not enough memory for this level
problem-no-random-numbers = the system gave no random numbers to encrypt with
problem-no-app = no app could be started to open it
problem-no-file-manager = no file manager could be started to show it
problem-no-clipboard = the clipboard would not take the files
problem-unverified = what was written did not match the original when it was checked
problem-no-match = nothing in the archive matches “{ $pattern }”
problem-unaccounted = was not dealt with, through a fault in Packhorse
problem-panic = Packhorse met a fault of its own while working on it

## How an archive or an entry is damaged.

damage-cut-short = it was cut short
damage-checksum = its checksum does not match
damage-data = its compressed data is invalid
damage-header = its header is invalid
damage-outgrown = it is larger than its declared size
damage-undersized = it is smaller than its declared size
damage-index = its index is missing or wrong, so it may have been cut short and files may be missing
damage-earlier = it follows a damaged file in the same solid block
damage-loop = its tables lead round in a circle
damage-stray-bytes = it ends in stray bytes, which may be a damaged part of it

## Why a link was not made.

link-not-on-this-disk = this disk cannot hold links
link-target-damaged = the file that it names is damaged
link-target-unreadable = the file that it names is missing or damaged
link-target-not-found = “{ $target }” is not among the archive’s files
link-target-absent = its file is not in the archive

## Failures of the disk and the system.

system-in-use = another program has it open
system-nearly-full = the disk is nearly full, with { $free } left
system-no-trash = this disk has no trash that can take it
system-no-link-privilege = this system allows symbolic links only in Developer Mode

## What the system reports most often.

system-not-found = no such file or folder
system-denied = permission denied
system-full = the disk is full
system-read-only = the disk is read-only
system-too-large = the file is too large for this disk
system-bad-name = the name is too long or not allowed on this disk
system-exists = the name is taken
system-no-memory = there is not enough memory
system-no-answer = the disk or the network does not answer
system-folder = it is a folder
system-not-a-folder = a file stands where a folder is needed

## Headlines.

headline-cancelled = Cancelled
headline-full = The disk is full
headline-no-space = Not enough space
headline-read = Could not read a file
headline-write = Could not save
headline-exists = That name is taken
headline-not-an-archive = This is not an archive
headline-damaged = The archive is damaged
headline-missing-part = A part is missing
headline-unsupported = Not supported
headline-limit = Past a safety limit
headline-password-needed = A password is needed
headline-wrong-password = Wrong password
headline-changed = A file changed
headline-left-out = Something was left out
headline-not-trashed = Not moved to the trash
headline-no-match = Not found
headline-too-large = It does not fit
headline-refused = That cannot be done
headline-own-fault = Something went wrong

## What to do.

remedy-in-use = Close the program that uses it and try again.
remedy-folder-gone = Check that the folder is still there and its disk connected, or choose another. A fixed folder is changed in Preferences.
remedy-write = Choose another folder or name.
remedy-no-space = Free some space or choose another disk.
remedy-read = Check that it is still there and that you may open it.
remedy-exists = Choose another name.
remedy-not-an-archive = If it should be an archive, download it or ask for it again.
remedy-damaged = Download it again or ask the sender for a new copy.
remedy-too-large-alone = Leave it out, allow a larger size, or split one archive into parts that are all needed.
remedy-missing-part = Put all the parts in one folder.
remedy-unsupported = Ask the sender for an ordinary zip.
remedy-limit = Ask the sender what it holds before trying another program.
remedy-password = Ask the sender for the password.
remedy-link-outside = Allow such links only if you trust the sender.
remedy-own-fault = Your files are unchanged. Try again, and report it if it repeats.

## What an archive uses that is not supported.

unsupported-method = it uses { $method }, which Packhorse cannot read
unsupported-method-of = it uses the { $format } method { $name }, which Packhorse cannot read
unsupported-version = it uses { $format } version { $version }, which Packhorse cannot read
unsupported-later-version = it uses a later version of the { $format } format, which Packhorse cannot read
unsupported-rare = it uses a rare feature of { $format }, which Packhorse cannot read
unsupported-dictionary = it uses a separate { $format } dictionary, which Packhorse cannot read
unsupported-link = it uses an unknown kind of link, which Packhorse cannot read
unsupported-sparse-file = it uses an unknown form of sparse file, which Packhorse cannot read
unsupported-compressed-sequel = it goes on with a compressed archive, which Packhorse cannot read there
unsupported-tapes = it uses several tape volumes, which Packhorse cannot read
unsupported-xz-filter = it uses an unknown xz filter, which Packhorse cannot read
unsupported-strong-encryption = it uses PKWARE’s strong encryption, which Packhorse cannot read
unsupported-zip-method = it uses { $method } compression (method { $number }), which Packhorse cannot read
unsupported-unknown-method = it uses compression method { $number }, which Packhorse cannot read
unsupported-arrangement = it uses an unusual arrangement of 7z methods, which Packhorse cannot read
unsupported-key-rounds = it uses a key made in 2^{ $power } rounds, which Packhorse cannot read

## Formats that are recognised and not read.

unsupported-but-other-program = { $why }; { $program } opens it
unsupported-format = it uses the { $name } format, which Packhorse cannot read
unsupported-disc-image = it uses the { $name } disc image format, which Packhorse cannot read
unsupported-encrypted-mac-image = it is an encrypted macOS disk image, which Packhorse cannot read
unsupported-sparse-mac-image = it is a sparse macOS disk image, which Packhorse cannot read
unsupported-segmented-mac-image = it is a macOS disk image in several parts, which Packhorse cannot read
unsupported-file-system = it holds a disk with no file system that Packhorse can read
unsupported-windows-image = it uses the Windows image (wim) format, which Packhorse cannot read

## What was found in place of an archive.

content-folder = it is a folder
content-empty = the file is empty
content-zeros = it begins with nothing but zeros, like an unfinished download
content-web-page = it is an HTML web page, probably an error or sign-in page saved in place of the download
content-text = it is a text file
content-pdf = it is a PDF document
content-picture = it is a { $format } picture
content-office = it is an Office document, a Windows patch or the like
content-program = it is a program
content-windows-program = it is a Windows program
content-unknown = its content matches no known format

## Safety limits.

limit-entries = it has more than the limit of { $limit } entries
limit-path-depth = it lies deeper than the limit of { $limit } folders
limit-path-bytes = its path is longer than the limit of { $limit } bytes
limit-name-bytes = its names take more than the limit of { $size }
limit-layers = it has more than the limit of { $limit } layers of compression
limit-memory = extracting it needs more than the limit of { $size } of memory
limit-header-bytes = it has a header larger than the limit of { $size }
limit-hole-bytes = its holes are larger than the limit of { $size }
limit-overlap = its entries overlap, which is the mark of a zip bomb

## Requests that are turned down.

refusal-output-is-input = not replaced, because it is one of the files that this job reads; choose another name
refusal-would-lose = not replaced, because { $why }; choose another name
refusal-not-of-series = is named like the new archives but may not be one of the old, so nothing was replaced; move it or choose another name
refusal-other-archive = not replaced, because it is an archive of its own and no part of the one being replaced
refusal-not-a-file = cannot be replaced: it is a device, pipe or socket
refusal-read-only = not changed, because it is read-only
refusal-gone-meanwhile = not changed, because it has been moved or deleted
refusal-changed-meanwhile = not changed, because another program changed it meanwhile
refusal-owner-not-kept = not changed, because its owner and permissions could not be kept; work on a copy
refusal-not-carried-over = not changed, because not all of it could be carried over
refusal-cannot-keep = not changed, because { $why }; convert it to get a copy that can be changed
refusal-no-entry = has no entry “{ $path }”
refusal-bad-name = “{ $path }” is not a name that an entry can have
refusal-taken = “{ $path }” is already in the archive
refusal-file-and-folder = a file and a folder cannot have one name in the archive, so “{ $path }” cannot go in
refusal-change-format = { $format } archives can only be read; convert it first
refusal-change-single = { $format } holds exactly one file; convert it first
refusal-change-damaged = it is damaged, so it is not changed; convert it to save what is left
refusal-change-without-file = it is not a file of its own; extract it first
refusal-change-set = a split archive cannot be changed; convert it first
refusal-read-only-format = { $format } archives can only be read
refusal-nothing-to-compress = there is nothing to compress
refusal-nothing-to-put-in = there is nothing to put in it
refusal-not-one-file = { $format } holds exactly one file; use { $instead } for a folder or several files
refusal-not-one-entry = { $format } holds exactly one file, and this archive has more than that or none
refusal-no-password-in = { $format } cannot have a password; use zip or 7z
refusal-password-lost = it has a password, which { $format } cannot hold; choose zip or 7z, or ask to remove the password
refusal-not-a-stream = only whole gz, tar and other single-stream archives can go to standard output
refusal-too-many-parts = would need more than { $limit } parts; choose a larger size
refusal-zip-comment = a zip cannot hold this comment: it is over 65,535 bytes long, or contains the zip’s own end mark
refusal-bad-patterns = the patterns cannot be used: { $why }
refusal-no-entry-selected = has no entry that matches
refusal-no-file-selected = has no file that matches
refusal-entry-gone = it is no longer in the archive
refusal-empty-password-file = its first line holds no password
refusal-no-password-typed = no password was given
refusal-passwords-differ = the two passwords differ

## Why an archive is not changed. These clauses only ever follow “because”.

obstacle-surroundings = what lies around the archive in this file could not be kept
obstacle-layout = it is laid out in a way that could not be kept
obstacle-method = it uses a compression method that Packhorse cannot write
obstacle-encryption = its encryption could not be kept
obstacle-name = it cannot hold that name
obstacle-link-target = a link in it would lose the file that it names

## Why an archive is kept. These clauses only ever follow “because”.

shortfall-older-versions = it also holds older versions of its files
shortfall-details = it holds owners, attributes or comments that would be lost
shortfall-incomplete = not all of it was carried over
shortfall-open-series = more archives may belong to it
shortfall-no-end-mark = it has no end mark
shortfall-ends-in-zeros = it may be an unfinished download
shortfall-more-than-files = it is more than the files in it
shortfall-other-bytes = the file holds more than the archive
shortfall-unverified = it has no checksums to verify all of its files with
shortfall-changed = it changed meanwhile
