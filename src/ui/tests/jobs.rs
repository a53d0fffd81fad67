//! The job strip, on a job that would run for minutes.
#![cfg(unix)]

use super::*;

fn with_long_job() -> Window {
    let mut window = Window::new();
    window.write("huge", "").write("note", prose(1, 9000));
    std::fs::File::create(window.path("huge")).unwrap().set_len(500 << 30).unwrap();
    window.let_go(&["huge"]).harness.key_press_modifiers(Modifiers::COMMAND, Key::Enter);
    window.until(|window| window.shows(" left"));
    window
}

impl Window {
    fn click_until(&mut self, label: &str, words: &str) -> &mut Self {
        self.find(label).click();
        self.until(|window| window.shows(words))
    }
}

#[test]
fn a_job_shows_its_speed_and_can_be_paused_and_cancelled() {
    let mut window = with_long_job();
    window
        .sees(" of 537 GB · ")
        .sees("B/s · ")
        .until(|window| window.texts().windows(2).any(|pair| pair == ["Compressing", "huge"]))
        .until(|window| window.shows("% smaller so far"))
        .click_until("Pause", "Paused at")
        .click_until("Resume", " left")
        .click("Cancel")
        .sees("Cancelled");
    assert_eq!(window.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn estimates_and_later_jobs_wait_for_a_running_job() {
    let mut window = with_long_job();
    window.let_go(&["note"]).until(|window| window.rows() == ["note"]).harness.run_steps(30);
    assert_eq!(window.figures("note"), "9.0 kB");
    window
        .click_until("Pause", "Paused at")
        .until(|window| window.figures("note").contains("% smaller"))
        .click_until("Resume", " left")
        .click_until("Compress", "Waiting")
        .click_until("Pause", "verified")
        .click("Cancel");
}

#[test]
fn closing_during_a_job_asks_first() {
    let mut window = with_long_job();
    for answer in ["Keep working", "Stop and quit"] {
        assert!(!window.app().is_quitting());
        window.ask_to_close();
        window.until(|window| window.shows("A job has not finished")).find(answer).click();
        window.until(|window| !window.shows("A job has not finished"));
    }
    assert!(window.settle().app().is_quitting() && !window.path("huge.zip").exists());
}

#[test]
fn a_notification_comes_only_while_the_window_is_not_in_front() {
    let mut window = Window::new();
    for (is_focused, expected) in [(true, 0), (false, 1)] {
        window.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().focused = Some(is_focused);
        window.write("a", "1").drop(&["a"]).click("Compress");
        assert_eq!(window.calls("notify").len(), expected);
    }
}

#[test]
fn a_large_tar_fills_its_list_as_it_is_read_and_can_be_extracted_meanwhile() {
    use crate::model::entry::Entry;
    let frame = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    let size = 32 << 20;
    let zeros = frame(&vec![0; 32 << 20]);
    let header = |number| Entry { path: format!("file {number}").into(), size: Some(size), ..Entry::default() };
    let members = (0..9000).flat_map(|number| [frame(&crate::format::tar_headers(&header(number))), zeros.clone()]);
    let mut window = Window::new();
    window.write("large.tar.zst", members.collect::<Vec<_>>().concat()).let_go(&["large.tar.zst"]);
    window.until(|window| window.shows(" so far") && window.rows().len() > 1).row("file 0").click();
    window.until(|window| window.shows("Extract selection")).click_until("Extract selection", "Cancel");
    window.sees(" so far").click_until("Cancel", "Cancelled");
}
