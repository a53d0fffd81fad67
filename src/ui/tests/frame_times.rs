//! A benchmark of the window on an archive of a million entries, without and with staged changes. It lives here
//! because the window is private to the crate. `docs/performance.md` has its command and its figures.

use super::*;

const ENTRIES: u64 = 1_000_000;

/// Runs frames until the window is at rest, and prints how long that and the slowest frame took.
fn measure(window: &mut Window, what: &str, act: impl Fn(&mut Window, usize) -> bool) {
    let started = Instant::now();
    let mut times = Vec::new();
    while act(window, times.len()) || window.app().is_working() || times.len() < 3 {
        times.push(crate::runtime::process::timed(|| window.harness.step()).1);
        std::thread::sleep(Duration::from_millis(4));
    }
    times.sort();
    println!(
        "{what:<14} done in {:>8.2?} · {:>4} frames · median {:>8.2?} · slowest {:>8.2?}",
        started.elapsed(),
        times.len(),
        times[times.len() / 2],
        times[times.len() - 1]
    );
}

/// A gesture that is made once.
fn once(gesture: impl Fn(&mut Window)) -> impl Fn(&mut Window, usize) -> bool {
    move |window, frame| (frame == 0).then(|| gesture(window)).is_some()
}

#[test]
#[ignore = "a benchmark"]
fn frame_times() {
    let mut window = Window::new();
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    // All in one folder and out of order, which is the most work.
    for number in 0..ENTRIES {
        let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        writer.start_file(format!("Scan {}.txt", number * 7919 % ENTRIES), options).unwrap();
        std::io::Write::write_all(&mut writer, &[b'x'; 40][..number as usize % 41]).unwrap();
    }
    window.write("million.zip", writer.finish().unwrap().into_inner());
    let click = |label: &'static str| once(move |window| window.find(label).click_accesskit());
    let key = |modifiers, key| {
        once(move |window| {
            for pressed in [true, false] {
                let event = egui::Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
                window.harness.input_mut().events.push(event);
            }
        })
    };
    measure(&mut window, "open", once(|window| _ = window.let_go(&["million.zip"])));
    window.sees("1,000,000 files");
    measure(&mut window, "scroll", |window, frame| frame < 300 && key(Modifiers::NONE, Key::PageDown)(window, 0));
    measure(&mut window, "sort by size", click("Sort by size"));
    measure(&mut window, "sort by name", click("Sort by name"));
    measure(&mut window, "select all", key(Modifiers::COMMAND, Key::A));
    measure(&mut window, "map", click("Map"));
    measure(&mut window, "list", click("List"));
    measure(&mut window, "remove all", key(Modifiers::NONE, Key::Delete));
    window.sees("1 change");
    measure(&mut window, "undo", key(Modifiers::COMMAND, Key::Z));
    measure(&mut window, "go to the top", key(Modifiers::NONE, Key::Home));
    measure(&mut window, "remove one", key(Modifiers::NONE, Key::Delete));
    window.write("Added.txt", prose(1, 100_000)).will_pick(&["Added.txt"]);
    measure(&mut window, "add", key(Modifiers::COMMAND, Key::I));
    measure(&mut window, "ask for a name", key(Modifiers::COMMAND | Modifiers::SHIFT, Key::N));
    measure(&mut window, "new folder", key(Modifiers::NONE, Key::Enter));
    window.sees("3 changes");
    measure(&mut window, "scroll, staged", |window, frame| {
        frame < 300 && key(Modifiers::NONE, Key::PageDown)(window, 0)
    });
    measure(&mut window, "sort, staged", click("Sort by name"));
    measure(&mut window, "sort, staged", click("Sort by name"));
    for letter in ["s", "can 99999"] {
        measure(
            &mut window,
            "search",
            once(|window| window.harness.input_mut().events.push(egui::Event::Text(letter.into()))),
        );
    }
    assert_eq!(window.rows()[0], "Scan 99999.txt");
}
