//! Random trees, and sizes around the chunk boundaries, come back as they went in.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::*;

const CHUNK: usize = 1 << 20;

fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    }
}

/// Stretches of text, noise and zeros in turn.
fn content(seed: u64, len: usize) -> Vec<u8> {
    let stretch = [len, len / 2, len / 5, CHUNK][seed as usize % 4].max(1);
    let piece = |number: u64| match (seed / 4 + number) % 3 {
        0 => prose(seed + number, stretch),
        1 => noise(seed + number, stretch),
        _ => vec![0; stretch],
    };
    let mut bytes = (0..len.div_ceil(stretch) as u64).map(piece).collect::<Vec<_>>().concat();
    bytes.truncate(len);
    bytes
}

fn level() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["store", "fast", "normal", "best"][..])
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn random_trees(
        files in prop::collection::vec((prop::collection::vec("[a-z0-9é写_-][a-z ü.]{0,5}x", 1..4), 0..1000u64, prop_oneof![0..3usize, 0..70_000usize]), 1..25),
        format in prop::sample::select(&["zip", "tar.gz", "7z", "tar.zst", "tar"][..]),
        level in level(),
    ) {
        let sandbox = Sandbox::new();
        for (parts, seed, len) in files {
            sandbox.write(&format!("tree/{}.f", parts.join("/")), content(seed, len));
        }
        sandbox.ok(&format!("create -o a.{format} --level {level} tree"));
        sandbox.ok(&format!("extract -C out a.{format}"));
        sandbox.assert_same("out/tree", "tree");
    }

    #[test]
    fn sizes_around_the_boundaries(
        boundary in prop::sample::select(&[65_535, CHUNK / 2, CHUNK - 1536, CHUNK, 2 * CHUNK, 4 * CHUNK][..]),
        off in 0..3usize,
        seed in 0..12u64,
        level in prop::sample::select(&["store", "fast", "normal"][..]),
    ) {
        let sandbox = Sandbox::new();
        sandbox.write("file", content(seed, boundary + off - 1));
        for format in ["zip", "gz", "tar.gz"] {
            sandbox.ok(&format!("create -o a.{format} --level {level} file"));
            sandbox.ok(&format!("extract -C {format} a.{format}"));
            sandbox.assert_same(&format!("{format}/file"), "file");
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let sandbox = Sandbox::with_tree();
    for number in 0..200 {
        write_file(&sandbox.path(&format!("tree/{}/{}/{number}", number % 9, number % 7)), "x");
    }
    for format in ["zip", "tar.gz", "7z", "tar.zst"] {
        for threads in [1, 5] {
            sandbox.ok(&format!("create -o {threads}.{format} --level fast --threads {threads} tree"));
        }
        assert!(sandbox.read(&format!("1.{format}")) == sandbox.read(&format!("5.{format}")), "{format}");
    }
}
