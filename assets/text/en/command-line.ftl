### The command line. Scripts read it, so it stays English and this file is not translated.

## Wrong usage.

cli-no-window = this build has no window; see packhorse --help for the commands
cli-unknown-encoding = not a known encoding; try cp437, cp866, cp932, gbk or utf-8
cli-unknown-format = choose one of { $formats }
cli-read-only-format = { $format } can only be read; choose one of { $formats }
cli-no-extension = { $path }: its extension names no format; add one, or give --format
cli-no-methods = --method is for 7z
cli-one-file = { $format } holds exactly one file; use --each, or a format such as tar.gz
cli-stdin-twice = standard input cannot hold both the password and the archive
cli-stdin-not-alone = - must be the only PATH, and the only use of standard input
cli-archive-to-stdout = -o - needs a single-stream format such as gz, no --split or --json, and an output that is not a terminal
cli-files-to-stdout = -C - goes with none of --json, --trash and --all-parts
cli-pictures-not-with = --pictures makes copies that lose detail, and goes with neither --trash nor standard input
cli-limit-with-stream = --fit and --parts need a file as OUT, and --parts cannot take standard input
cli-parts-of-one-file = { $format } holds exactly one file, so --parts cannot divide it; use --split, or a format such as zip
cli-pictures-fit = --pictures fit needs --fit, and makes one archive, so it does not go with --parts
cli-no-terminal = --encrypt needs a terminal; in a script, give the password in a file

## Questions.

cli-ask-password = Password:
cli-ask-repeat = Repeat it:
cli-ask-password-for = Password for { $archive }:
cli-ask-password-again = Wrong password. Password for { $archive }:
cli-clash = { $path } already exists ({ $existing }). The new one: { $incoming }.
cli-ask-resolution = [k]eep both, [s]kip or [r]eplace? A capital answers for all:

## Reports.

cli-progress = { $done } of { $total } · { $speed } · { $time } left
cli-note = note: { $note }
cli-more-notes = note: and { $count } more; --json lists them all
cli-left-out = left out: { $list }
cli-one-of-series = { $archive } is one of { $count } archives that are named alike; --all-parts extracts them all into one folder
cli-more-files = and { $count } more; --json lists them all
cli-split-instead = --split { $limit } in place of --fit
cli-remedy-too-large = Leave it out with --exclude, give a larger size, or use --split.
cli-remedy-exists = Give --force to replace it.
cli-remedy-password = Give it with --password-file.
cli-remedy-link-outside = If you trust the sender, give --allow-outside-links.

## Tables.

cli-column-size = Size
cli-column-packed = Packed
cli-column-saved = Saved
cli-column-modified = Modified
cli-column-name = Name
cli-packed-into = { $size } packed into { $packed }
cli-names-in = names in { $encoding }
cli-roughly = roughly { $size }
cli-becomes = { $size } becomes { $packed }
cli-copies = { $size } are copies of other files; { $format } would store them once (--format { $format }).
cli-fits = Fits in { $limit } at the level { $level }.
cli-fits-barely = May only just fit in { $limit }, at the level { $level }.
cli-does-not-fit = Will not fit in { $limit }: ≈ { $excess } too large. In the way:
cli-too-large-for-parts = Too large for an archive of { $limit }, even alone:
cli-no-presets = there is no preset “{ $name }”; presets are saved in the window, under “Password, split and more”
cli-no-such-preset = there is no preset “{ $name }”; there are: { $names }
