//! Work that is done in other programs, on an opened entry or on the archive itself, is not lost.

use super::changes::with_client;
use super::*;

const THEIRS: [(&str, &[u8]); 2] = [("a.txt", b"theirs"), ("b.txt", b"two")];

impl Window {
    fn save_beside_opened(&mut self, name: &str, content: &str) -> &mut Self {
        write_file(&self.calls("launch").pop().unwrap().with_file_name(name), content);
        self
    }

    fn reload_when_offered(&mut self) -> &mut Self {
        self.waits_for("Another program has changed this archive").click("Reload")
    }

    fn answer_clash(&mut self, answer: &str) -> &mut Self {
        self.waits_for("Keep both").click(answer)
    }
}

#[test]
fn a_file_saved_beside_an_opened_entry_can_be_added_or_saved_elsewhere() {
    let mut window = with_client();
    window.select("d").keys(&[Key::ArrowRight]).select("c.txt").click("Open with default app");
    for name in [".~lock.c.txt#", ".c.txt.swp", "c.txt~", "~$c.txt", "c.pdf", "export/page"] {
        window.save_beside_opened(name, "new");
    }
    window.ask_to_close().settle().sees("“c.pdf” is in a temporary folder").click("Add to the archive").click("Save");
    assert_eq!(window.zip_holds("client.zip"), ["a.txt=one", "b.txt=two", "d/c.pdf=new", "d/c.txt=three"]);
    window.ctrl(Key::W).sees("“page” is in a temporary folder").will_pick(&["page"]).click("Save a copy…");
    assert_eq!(window.read("page"), b"new");
    window.save_beside_opened("c.pdf", "newer").ctrl(Key::Q).sees("“c.pdf” is in a temporary folder");
    assert!(!window.app().is_quitting());
    assert!(window.click("Discard it").app().is_quitting());
}

#[test]
fn an_edit_saved_just_before_closing_is_asked_about() {
    for key in [Key::Q, Key::W] {
        let mut window = with_client();
        window.edit_elsewhere("a.txt")("late");
        window.ctrl(key).sees("Save the changes to client.zip?").click("Save");
        assert_eq!(window.zip_holds("client.zip")[0], "a.txt=late");
    }
}

#[test]
fn an_edit_asks_before_it_replaces_what_another_program_has_put_there() {
    let cases = [
        ("Replace", &["a.txt=mine", "b.txt=two"][..]),
        ("Keep both", &["a (2).txt=mine", "a.txt=theirs", "b.txt=two"]),
    ];
    for (answer, result) in cases {
        let mut window = with_client();
        window.edit_elsewhere("a.txt")("mine");
        window.waits_for("1 change").write_zip("client.zip", &THEIRS).reload_when_offered().answer_clash(answer);
        assert_eq!(window.click("Save").zip_holds("client.zip"), result);
    }
}

#[test]
fn so_does_an_edit_that_comes_after_the_reload_and_one_that_is_skipped_can_be_saved() {
    let mut window = with_client();
    let save = window.edit_elsewhere("a.txt");
    window.write_zip("client.zip", &THEIRS).reload_when_offered();
    save("mine");
    window.answer_clash("Skip").will_pick(&["mine.txt"]).click("Save a copy…");
    assert_eq!(window.read("mine.txt"), b"mine");
    assert!(!window.shows("1 change"));
}

#[test]
fn an_entry_that_has_changed_is_not_removed() {
    let mut window = with_client();
    window.menu("a.txt", "Remove").menu("b.txt", "Remove").write_zip("client.zip", &THEIRS).reload_when_offered();
    window.sees("1 change could not be kept").click("Close");
    assert_eq!(window.click("Save").zip_holds("client.zip"), ["a.txt=theirs"]);
}

#[test]
fn an_edit_can_be_saved_elsewhere_when_its_archive_is_no_longer_one() {
    let mut window = with_client();
    window.edit_elsewhere("a.txt")("mine");
    window.waits_for("1 change").write("client.zip", "Dear Sir or Madam").reload_when_offered();
    window.ctrl(Key::W).will_pick(&["mine.txt"]).click("Save a copy…").ctrl(Key::Q);
    assert!(window.read("mine.txt") == b"mine" && window.app().is_quitting());
}

#[test]
fn a_failed_save_gives_its_cause_until_one_succeeds() {
    const WHY: &str = "Failed · not changed, because it has been moved or deleted";
    let mut window = with_client();
    std::fs::remove_file(window.menu("a.txt", "Remove").path("client.zip")).unwrap();
    window.click("Save").sees(WHY).will_pick(&["other.zip"]).click("Save as…");
    assert_eq!(window.zip_holds("other.zip"), ["b.txt=two", "d/c.txt=three"]);
    assert!(!window.shows(WHY));
}
