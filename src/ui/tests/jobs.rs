//! The job strip, on jobs that get only as far as each test lets them.

use super::*;
use crate::runtime::progress::fault::Brake;

impl Window {
    fn click_until(&mut self, label: &str, words: &str) -> &mut Self {
        self.find(label).click();
        self.until(|window| window.shows(words))
    }

    /// Lets the braked work take one step for each frame that does not show these words.
    fn work_until(&mut self, brake: &Brake, words: &str) -> &mut Self {
        self.until(|window| {
            let is_shown = window.shows(words);
            if !is_shown {
                brake.let_one_through();
            }
            is_shown
        })
    }
}

/// The job has begun to read a file that takes many more steps than any test allows it.
fn with_held_job() -> (Window, Brake) {
    let mut window = Window::new();
    window.write("film", vec![0; 64_000_000]).write("note", prose(1, 9000)).drop(&["film"]);
    let brake = Brake::on_work_of(|_| {
        window.click_until("Compress", "Cancel");
    });
    window.work_until(&brake, " of 64 MB");
    (window, brake)
}

#[test]
fn a_job_shows_its_speed_and_can_be_paused_and_cancelled() {
    let (mut window, brake) = with_held_job();
    window.work_until(&brake, " left").sees("B/s · ").work_until(&brake, "% smaller so far");
    assert!(window.texts().windows(2).any(|pair| pair == ["Compressing", "film"]));
    window.click_until("Pause", "Paused at").click_until("Resume", "Pause");
    assert!(!window.shows("Paused at"));
    window.click("Cancel").sees("Cancelled");
    assert_eq!(window.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn estimates_and_later_jobs_wait_for_a_running_job() {
    let (mut window, _brake) = with_held_job();
    window.let_go(&["note"]).until(|window| window.rows() == ["note"] && !window.app().is_draft_working());
    assert_eq!(window.figures("note"), "9.0 kB");
    window.click_until("Pause", "Paused at").until(|window| window.figures("note").contains("% smaller"));
    window.click_until("Resume", "Pause").click_until("Compress", "Waiting");
    assert!(!window.path("note.zip").exists());
    window.click_until("Pause", "verified").click("Cancel");
    assert_eq!(window.zip_holds("note.zip"), ["note"]);
}

#[test]
fn closing_during_a_job_asks_first() {
    let (mut window, _brake) = with_held_job();
    for answer in ["Keep working", "Stop and quit"] {
        assert!(!window.app().is_quitting());
        window.ask_to_close();
        window.until(|window| window.shows("A job has not finished")).find(answer).click();
        window.until(|window| !window.shows("A job has not finished"));
    }
    assert!(window.settle().app().is_quitting() && !window.path("film.zip").exists());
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
    let content = noise(1, 100_000);
    let mut tar = tar::Builder::new(zstd::Encoder::new(Vec::new(), 1).unwrap());
    for number in 0..400 {
        let mut header = tar::Header::new_ustar();
        header.set_size(content.len() as u64);
        // Each is unlike the others, so that the archive takes many steps to read.
        let content: Vec<_> = content.iter().map(|byte| byte.wrapping_add(number as u8)).collect();
        tar.append_data(&mut header, format!("file {number}"), &content[..]).unwrap();
    }
    let mut window = Window::new();
    window.write("large.tar.zst", tar.into_inner().unwrap().finish().unwrap());
    let _brake = Brake::on_work_of(|brake| {
        window.let_go(&["large.tar.zst"]).work_until(brake, "file 1");
    });
    window.sees(" so far").row("file 0").click();
    window.until(|window| window.shows("Extract selection")).click_until("Extract selection", "1 file extracted");
    window.sees(" so far");
    assert_eq!(window.read("file 0"), content);
}
