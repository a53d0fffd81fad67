//! Estimates against the archives that are then really made.

use crate::support::*;

#[track_caller]
fn assert_close(sandbox: &Sandbox, formats: &[&str], levels: &[&str], tolerance: f64) {
    for format in formats {
        let estimate = sandbox.ok(&format!("estimate --json --format {format} data")).json();
        for level in levels {
            let estimated =
                estimate["levels"].as_array().unwrap().iter().find(|row| row["level"] == *level).unwrap()["packed"]
                    .as_f64()
                    .unwrap();
            let real =
                sandbox.ok(&format!("create --json --force --level {level} -o a.{format} data")).json()["packed"]
                    .as_f64()
                    .unwrap();
            assert!((estimated / real - 1.0).abs() <= tolerance, "{format} {level}: {estimated} for {real}");
        }
    }
}

#[test]
fn a_mix_is_estimated_within_five_percent() {
    let sandbox = Sandbox::with_tree();
    std::fs::rename(sandbox.path("tree"), sandbox.path("data")).unwrap();
    sandbox
        .write("data/text", prose(5, 5_000_000))
        .write("data/noise", noise(6, 2_000_000))
        .write("data/log", b"the same line again\n".repeat(200_000));
    assert_close(&sandbox, &["zip", "tar.gz"], &["fast", "normal"], 0.05);
    assert_close(&sandbox, &["zip", "tar.gz", "tar"], &["store"], 0.0);
    assert_close(&sandbox, &["tar.zst", "tar.bz2"], &["fast"], 0.15);
    if may_take_long() {
        assert_close(&sandbox, &["7z"], &["fast"], 0.15);
    }
}

#[test]
fn thousands_of_tiny_files_are_estimated_within_five_percent() {
    let sandbox = Sandbox::new();
    for number in 0..3000 {
        write_file(
            &sandbox.path(&format!("data/{}/{number}.txt", number % 40)),
            prose(number, number as usize * 7 % 600),
        )
    }
    assert_close(&sandbox, &["zip", "tar.gz"], &["fast", "normal", "best"], 0.05);
}

#[test]
fn best_is_estimated_from_normal_and_a_few_samples() {
    let sandbox = Sandbox::new();
    for number in 0..40 {
        _ = sandbox.write(&format!("data/{number}"), prose(number, 300_000));
    }
    assert_close(sandbox.write("data/large", prose(99, 3_000_000)), &["zip"], &["best"], 0.03);
}

#[test]
fn an_image_of_mostly_zeros_is_estimated_within_five_percent() {
    let sandbox = Sandbox::new();
    let mut image = vec![0; 60_000_000];
    for (at, piece) in [(100_000, prose(1, 700_000)), (20_123_456, noise(2, 500_000)), (47_000_000, prose(3, 300_000))]
    {
        image[at..at + piece.len()].copy_from_slice(&piece);
    }
    assert_close(sandbox.write("data", image), &["zip", "gz"], &["fast", "normal"], 0.05);
}

#[test]
fn content_decides_and_the_extension_does_not() {
    let sandbox = Sandbox::new();
    sandbox.write("words.jpg", prose(1, 400_000)).write("noise.txt", noise(2, 400_000)).write("tiny.txt", "hello");
    let entries = &sandbox.ok("estimate --json words.jpg noise.txt").json()["entries"];
    assert!(entries[0]["packed"].as_u64().unwrap() < 160_000 && entries[1]["packed"] == 400_000);
    let text = sandbox.ok("estimate noise.txt tiny.txt").text();
    assert!(
        ["Already compressed", "Too small to shrink", " B larger"].iter().all(|words| text.contains(words)),
        "{text}"
    );
}

#[test]
fn a_limit_picks_the_fastest_level_that_fits_or_names_what_is_in_the_way() {
    let sandbox = Sandbox::new();
    sandbox.write("d/text", prose(1, 300_000)).write("d/video", noise(2, 500_000));
    let fit = |limit| sandbox.ok(&format!("estimate --json --fit {limit} d")).json()["fit"].clone();
    assert_eq!(
        [&fit("1MB")["level"], &fit("700kB")["level"], &fit("200kB")["in_the_way"][0]],
        ["store", "fast", "d/video"]
    );
}

#[test]
fn only_deflate_and_stored_sizes_are_shown_as_close() {
    let sandbox = Sandbox::new();
    sandbox.write("data", prose(1, 20_000));
    for (formats, is_rough) in [(["zip", "gz", "tar.gz", "tar"], false), (["7z", "xz", "zst", "bz2"], true)] {
        for format in formats {
            assert_eq!(
                sandbox.ok(&format!("estimate --json --format {format} data")).json()["rough"],
                is_rough,
                "{format}"
            );
        }
    }
}
