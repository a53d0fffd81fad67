//! Changes to an archive, which wait for Save.

use super::*;

const FILES: [(&str, &[u8]); 3] = [("a.txt", b"one"), ("b.txt", b"two"), ("d/c.txt", b"three")];
const AS_IT_WAS: [&str; 3] = ["a.txt=one", "b.txt=two", "d/c.txt=three"];
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) fn with_client() -> Window {
    let mut window = Window::new();
    window.write_zip("client.zip", &FILES).write("private", "mine").drop(&["client.zip"]);
    window
}

impl Window {
    /// Opens an entry in another program, and saves it there as editors do: by replacing the file.
    pub(super) fn edit_elsewhere(&mut self, row: &str) -> impl Fn(&str) + use<> {
        self.select(row).click("Open with default app");
        let file = self.calls("launch").pop().unwrap();
        move |content| {
            let mut new = tempfile::NamedTempFile::new_in(file.parent().unwrap()).unwrap();
            std::io::Write::write_all(&mut new, content.as_bytes()).unwrap();
            new.persist(&file).unwrap();
        }
    }

    #[track_caller]
    pub(super) fn waits_for(&mut self, words: &str) -> &mut Self {
        self.until(|window| window.shows(words)).settle()
    }
}

#[test]
fn nothing_is_written_until_save_which_is_one_job() {
    let mut window = with_client();
    let before = window.read("client.zip");
    window.write("long.txt", prose(1, 200_000)).drop_on("d", &["private"]);
    window.will_pick(&["long.txt"]).click("Add…").click("Add files…");
    window.select("a.txt").keys(&[Key::Delete]).menu("d", "Rename…").fill("New name", "e").click("Rename");
    window.keys(&[Key::Escape]).press(COMMAND_SHIFT, Key::N).fill("Name of the folder", "new").keys(&[Key::Enter]);
    window.drag("b.txt", "new").sees("6 changes").sees("becomes ≈ ");
    assert_eq!(window.rows(), ["e", "c.txt", "private", "new", "b.txt", "a.txt", "long.txt"]);
    for (row, start) in
        [("e", "renamed"), ("a.txt", "removed"), ("b.txt", "moved"), ("long.txt", "added · 200 kB · packed ≈ ")]
    {
        assert!(window.figures(row).starts_with(start), "{row}: {}", window.figures(row));
    }
    assert_eq!(window.read("client.zip"), before);
    window.ctrl(Key::S);
    assert_eq!(
        window.zip_holds("client.zip"),
        ["e/c.txt=three", "e/private=mine", "long.txt", "new/", "new/b.txt=two"]
    );
    assert!(!window.shows("Discard") && !window.rows().contains(&"a.txt".into()) && !window.shows("Another program"));
}

#[test]
fn the_estimated_size_of_the_archive_is_near_what_is_saved() {
    let mut window = Window::new();
    window
        .write_zip("a.zip", &[("gone", &noise(1, 30_000)), ("stays", &noise(2, 10_000))])
        .write("new", noise(3, 5000));
    // Without the preview, which would try to read the noise as text.
    window
        .ctrl(Key::P)
        .drop(&["a.zip"])
        .drop_on("stays", &["new"])
        .select("gone")
        .click("Remove")
        .sees("40 kB becomes ≈ 15 kB");
    assert_eq!(window.click("Save").read("a.zip").len() / 1000, 15);
}

#[test]
fn a_hovering_file_has_two_targets() {
    let mut window = with_client();
    let folder = window.row("d").rect().center();
    window.hover(&["private"]).point_at(folder).sees("Add to client.zip. private, into the folder d");
    window.point_at(egui::pos2(1000.0, 400.0)).sees("New archive. client.zip stays as it is");
    assert_eq!(window.let_go_here(&["private"]).settle().rows(), ["private"]);
    assert!(!window.click("client.zip").shows("1 change"));
    window.hover(&["private"]).sees("Add to new archive. client.zip stays as it is");
    window.harness.input_mut().hovered_files.clear();
    window.settle();
    window
        .write_zip("other.zip", &[("x", b"1")])
        .hover(&["other.zip"])
        .point_at(egui::pos2(1000.0, 400.0))
        .sees("Open. ");
    assert_eq!(window.let_go_here(&["other.zip"]).settle().rows(), ["x"]);
}

#[test]
fn a_paste_or_a_drop_at_no_known_place_asks_and_a_second_start_keeps_out() {
    let mut window = with_client();
    let path = window.path("private");
    window.send(egui::Event::Paste(path.display().to_string())).sees("Where should private go?").click("Cancel");
    window.let_go(&["private"]).ctrl(Key::Enter).sees("Where should private go?").keys(&[Key::Enter]);
    assert_eq!(window.rows(), ["private"]);
    window.menu("private", "Remove all").click("client.zip").app().receive_from_start(vec![path], Intent::AsIfDropped);
    assert_eq!(window.settle().rows(), ["private"]);
    assert_eq!(window.click("client.zip").rows(), ["d", "a.txt", "b.txt"]);
    window.drop(&["private"]).click("Add to client.zip").sees("1 change");
    assert_eq!(window.zip_holds("client.zip"), AS_IT_WAS);
    assert_eq!(window.files(""), ["client.zip", "private"]);
}

#[test]
fn changes_are_undone_and_redone_one_by_one_and_so_is_discarding() {
    let mut window = with_client();
    window.drop_on("a.txt", &["private"]).menu("d", "Remove").sees("2 changes").ctrl(Key::Z).sees("1 change");
    assert!(!window.figures("d").contains("removed"));
    window.press(COMMAND_SHIFT, Key::Z).sees("2 changes").click("Discard");
    assert_eq!(window.rows(), ["d", "a.txt", "b.txt"]);
    window.ctrl(Key::Z).sees("2 changes").click("Save");
    assert_eq!(window.zip_holds("client.zip"), ["a.txt=one", "b.txt=two", "private=mine"]);
}

#[test]
fn a_clash_is_settled_when_it_is_staged_and_save_takes_the_file_as_it_is_by_then() {
    let mut window = with_client();
    window.write("a.txt", "newer").drop_on("b.txt", &["a.txt"]).sees("“a.txt” is already there").click("Replace");
    assert!(window.figures("a.txt").starts_with("edited"));
    window.sees("newer").write("a.txt", "the newest").click("Save");
    assert_eq!(window.zip_holds("client.zip")[0], "a.txt=the newest");
}

#[test]
fn of_two_entries_with_one_name_only_the_selected_one_goes() {
    let mut zip = zip_of(&[("same1", b"first"), ("same2", b"second")], None);
    while let Some(at) = zip.windows(5).position(|bytes| bytes == b"same2") {
        zip[at + 4] = b'1';
    }
    let mut window = Window::new();
    window.write("a.zip", zip).drop(&["a.zip"]).keys(&[Key::ArrowDown, Key::Delete]).click("Save");
    assert_eq!(window.zip_holds("a.zip"), ["same1=second"]);
}

#[test]
fn save_as_leaves_the_original_and_asks_before_it_replaces() {
    let mut window = with_client();
    window
        .write("copy.zip", "taken")
        .menu("d", "Remove")
        .will_pick(&["copy"])
        .click("Save as…")
        .sees("Replace “copy.zip”?");
    assert_eq!(window.keys(&[Key::Enter]).read("copy.zip"), b"taken");
    window.will_pick(&["copy.zip"]).click("Save as…").click("Replace").sees("Close copy.zip");
    assert_eq!(window.zip_holds("copy.zip"), AS_IT_WAS[..2]);
    assert_eq!(window.zip_holds("client.zip"), AS_IT_WAS);
}

#[test]
fn closing_the_tab_asks() {
    let mut window = with_client();
    window.menu("d", "Remove").ctrl(Key::W).sees("Save the changes to client.zip?").click("Cancel").sees("1 change");
    window.will_pick(&["client.zip"]).click("Open…").sees("1 change");
    window.click("Close client.zip").click("Discard the changes").sees("Drop files");
    assert_eq!(window.zip_holds("client.zip"), AS_IT_WAS);
    window.drop(&["client.zip"]).menu("d", "Remove").ctrl(Key::W).click("Save").sees("Drop files");
    assert_eq!(window.zip_holds("client.zip"), AS_IT_WAS[..2]);
}

#[test]
fn closing_the_window_asks_about_each_archive() {
    let mut window = with_client();
    window
        .write_zip("other.zip", &FILES)
        .menu("d", "Remove")
        .will_pick(&["other.zip"])
        .click("Open…")
        .menu("d", "Remove");
    window
        .ask_to_close()
        .settle()
        .sees("Save the changes to client.zip?")
        .click("Save")
        .sees("Save the changes to other.zip?");
    assert!(!window.app().is_quitting());
    assert!(window.click("Discard the changes").app().is_quitting());
    assert_eq!([window.zip_holds("client.zip").len(), window.zip_holds("other.zip").len()], [2, 3]);
}

#[test]
fn a_failed_save_keeps_the_changes_and_the_tab() {
    let mut window = with_client();
    window.drop_on("a.txt", &["private"]);
    std::fs::remove_file(window.path("private")).unwrap();
    window
        .ctrl(Key::W)
        .click("Save")
        .sees("client.zip was not saved")
        .sees("no such file")
        .click("Close")
        .sees("1 change");
    assert_eq!(window.zip_holds("client.zip"), AS_IT_WAS);
    window.write("private", "back").click("Save").sees("Close client.zip");
    assert_eq!(window.zip_holds("client.zip")[3], "private=back");
}

#[test]
fn a_refusal_offers_convert_and_the_changes_go_over_to_the_copy() {
    use crate::model::entry::Entry;
    let header =
        |name: &str| crate::format::tar_headers(&Entry { path: name.into(), size: Some(0), ..Entry::default() });
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut encoder, &[header("goes"), header("stays"), vec![0; 1024]].concat()).unwrap();
    let signed = [encoder.finish().unwrap(), b"a signature that an edit would lose".into()].concat();
    let mut window = Window::new();
    window
        .write("a.tar.gz", &signed)
        .drop(&["a.tar.gz"])
        .menu("goes", "Remove")
        .click("Save")
        .sees("a.tar.gz was not saved");
    window.click("Convert…").click("zip").click("Convert").sees("Close a.zip").sees("1 change").click("Save");
    assert_eq!(window.zip_holds("a.zip"), ["stays"]);
    assert_eq!(window.read("a.tar.gz"), signed);
}

#[test]
fn what_cannot_be_added_is_named_and_the_rest_is_staged() {
    let mut window = with_client();
    window.drop_on("a.txt", &["absent", "private"]).sees("These cannot be added").sees("absent").click("Close");
    window
        .sees("1 change")
        .select("private")
        .keys(&[Key::Delete])
        .select("a.txt")
        .keys(&[Key::Delete])
        .sees("1 change");
}

#[test]
fn extraction_gives_what_is_listed_or_asks_to_save_first() {
    let mut window = with_client();
    window.menu("a.txt", "Rename…").fill("New name", "z.txt").click("Rename").sees("one");
    window.menu("z.txt", "Extract selection").sees("Save the changes first?").click("Cancel");
    window.menu("b.txt", "Extract selection");
    assert_eq!(window.files(""), ["b.txt", "client.zip", "private"]);
    window.click("Extract").sees("Save the changes first?").click("Save");
    assert_eq!(window.files("client"), ["b.txt", "d/c.txt", "z.txt"]);
}

#[test]
fn what_is_saved_in_another_program_becomes_a_change_and_follows_a_rename() {
    let mut window = with_client();
    let save = window.edit_elsewhere("a.txt");
    window.menu("a.txt", "Rename…").fill("New name", "z.txt").click("Rename");
    save("edited");
    assert!(window.waits_for("2 changes").figures("z.txt").starts_with("edited"));
    assert_eq!(window.click("Save").zip_holds("client.zip"), ["b.txt=two", "d/c.txt=three", "z.txt=edited"]);
    save("and again");
    assert_eq!(window.waits_for("1 change").click("Save").zip_holds("client.zip")[2], "z.txt=and again");
}

#[test]
fn what_cannot_go_back_can_be_saved_elsewhere_and_holds_up_quitting() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut encoder, b"old").unwrap();
    let mut window = Window::new();
    let save =
        window.write("notes.txt.gz", encoder.finish().unwrap()).drop(&["notes.txt.gz"]).edit_elsewhere("notes.txt");
    save("my work");
    window.waits_for("“notes.txt” was changed").click("Not now").ask_to_close().settle();
    assert!(!window.app().is_quitting());
    window.will_pick(&["kept.txt"]).click("Save a copy…").ctrl(Key::Q);
    assert!(window.read("kept.txt") == b"my work" && window.app().is_quitting());
}

#[test]
fn an_archive_that_another_program_overwrites_is_not_read_until_it_is_reloaded() {
    let mut window = with_client();
    window.drop_on("a.txt", &["private"]).menu("d", "Remove").write_zip("client.zip", &[("theirs", b"new")]);
    window.waits_for("Another program has changed this archive").select("a.txt").sees("Reload to look inside");
    window
        .click("Extract")
        .sees("Reload the archive first?")
        .click("Reload")
        .sees("1 change could not be kept")
        .click("Close");
    assert_eq!(window.ctrl(Key::Z).rows(), ["theirs"]);
    assert_eq!(window.press(COMMAND_SHIFT, Key::Z).rows(), ["private", "theirs"]);
    assert_eq!(window.click("Save").zip_holds("client.zip"), ["private=mine", "theirs=new"]);
}

#[test]
fn work_that_begins_before_the_overwriting_is_noticed_ends_without_a_success() {
    use crate::jobs::{Job, Status};
    use crate::ops::{Origin, preview, test};
    let task = || crate::runtime::task::Task::unattended(Default::default());
    let mut window = Window::new();
    let original = zip_of(&[("long", &prose(1, 900_000)), ("other", &noise(2, 90_000))], None);
    for new in [&original[..0], &original[..original.len() / 3], &zip_of(&[("long", &prose(3, 2_000_000))], None)] {
        let archive = Origin::Path(window.write("a.zip", &original).path("a.zip")).open(None, &task()).unwrap();
        window.write("a.zip", new);
        let entries = archive.opened.index.clone().unwrap();
        assert!(preview::of_entry(&archive, &entries, 1, &|_| u64::MAX, &task()).is_err());
        let job = Job::Test(test::Request { origin: Origin::Open(archive), encoding: None });
        assert_ne!(job.run(&task()).status, Status::Done);
    }
}

#[test]
fn saving_first_goes_on_with_the_selection() {
    let mut window = with_client();
    window.menu("a.txt", "Rename…").fill("New name", "z.txt").click("Rename").click_with(Modifiers::COMMAND, "b.txt");
    window.click("Extract selection").sees("Save the changes first?").click("Save").waits_for("2 files extracted");
    assert_eq!(window.files("client"), ["b.txt", "z.txt"]);
}

#[test]
fn a_password_typed_for_saving_still_opens_the_preview() {
    let mut window = Window::new();
    window.write("a.zip", zip_of(&[("locked", b"the words")], Some("secret"))).write("new", "1").drop(&["a.zip"]);
    window.drop_on("locked", &["new"]).click("Save").fill("Password", "secret").keys(&[Key::Enter]);
    window.select("locked").sees("the words");
}
