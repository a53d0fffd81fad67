//! `--fit` and `--parts`, and extracting what the second makes.

use serde_json::Value;

use crate::support::*;

fn len(sandbox: &Sandbox, name: &str) -> u64 {
    sandbox.path(name).metadata().unwrap().len()
}

fn outputs(ran: &Ran) -> Vec<String> {
    ran.json()["outputs"].as_array().unwrap().iter().map(|path| path.as_str().unwrap().to_owned()).collect()
}

/// The kinds of the steps of each remedy.
fn kinds(remedies: &Value) -> Vec<String> {
    let kinds = |remedy: &Value| {
        let steps = remedy["steps"].as_array().unwrap().iter();
        steps.map(|step| step["kind"].as_str().unwrap()).collect::<Vec<_>>().join("+")
    };
    remedies.as_array().unwrap().iter().map(kinds).collect()
}

/// A folder `d` of files that do not shrink, with their sizes in kB.
fn with_noise(files: &[(&str, usize)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for ((name, size), seed) in files.iter().zip(1..) {
        sandbox.write(&format!("d/{name}"), noise(seed, size * 1000));
    }
    sandbox
}

fn with_six_files() -> Sandbox {
    with_noise(&[("a", 40), ("b", 40), ("c", 40), ("e", 40), ("f", 40), ("g", 40)])
}

#[test]
fn a_limit_holds_to_the_byte_and_raises_the_level_no_further_than_it_must() {
    let sandbox = Sandbox::new();
    sandbox.write("words", prose(1, 60_000));
    let lens = ["store", "fast", "best"].map(|level| {
        sandbox.ok(&format!("create -o {level}.zip --level {level} words"));
        len(&sandbox, &format!("{level}.zip"))
    });
    let fit = |limit: u64| sandbox.run(&format!("create --json --force --level store --fit {limit} -o out.zip words"));
    assert_eq!(fit(lens[0]).exits(0).json()["level_raised_to"], Value::Null);
    assert_eq!(fit(lens[0] - 1).exits(0).json()["level_raised_to"], "fast");
    assert_eq!(fit(lens[2]).exits(0).json()["packed"], lens[2]);
    let failed = fit(lens[2] - 1).exits(1).reports("over-limit");
    assert_eq!(failed.json()["problems"][0]["excess"], 1);
    assert_eq!(sandbox.read("out.zip"), sandbox.read("best.zip"));
}

#[test]
fn what_does_not_fit_is_not_saved_and_each_remedy_that_is_named_works() {
    let sandbox = with_noise(&[("a", 60), ("b", 50), ("c", 30)]);
    let failed = sandbox.run("create --json --trash --fit 100kB -o out.zip d").exits(1).says("(--parts 100kB)");
    assert_eq!(sandbox.files("."), ["d/a", "d/b", "d/c"]);
    let remedies = &failed.json()["problems"][0]["remedies"];
    assert_eq!(kinds(remedies), ["parts", "exclude", "split"]);
    assert_eq!(remedies[1]["steps"][0]["paths"], serde_json::json!(["d/a"]));
    assert_eq!(kinds(&sandbox.ok("estimate --json --fit 100kB d").json()["fit"]["remedies"]), kinds(remedies));
    assert_eq!(outputs(&sandbox.ok("create --json --fit 100kB --parts 100kB -o out.zip d")).len(), 2);
    sandbox.ok("create --fit 100kB --exclude d/a -o out.zip d");
}

#[test]
fn two_remedies_combine_where_one_will_not_do() {
    let sandbox = with_noise(&[("film", 3000), ("a", 60), ("b", 60), ("c", 60)]);
    let failed = sandbox.run("create --json --fit 100kB -o out.zip d").exits(1);
    assert_eq!(kinds(&failed.json()["problems"][0]["remedies"]), ["exclude+parts", "exclude", "split"]);
}

#[test]
fn a_stronger_format_is_named_only_if_it_would_do() {
    let sandbox = Sandbox::new();
    let common = noise(1, 20_000);
    for number in 0..8 {
        sandbox.write(&format!("d/{number}"), [&common[..], &[number]].concat());
    }
    let failed = sandbox.run("create --json --fit 60kB -o out.zip d").exits(1).says("--format 7z");
    assert_eq!(kinds(&failed.json()["problems"][0]["remedies"])[0], "format");
    sandbox.ok("create --fit 60kB -o out.7z d");
}

#[test]
fn each_archive_is_held_to_the_limit_by_itself() {
    let sandbox = with_noise(&[("a", 60), ("b", 200), ("c", 60)]);
    sandbox.run("create --json --each --fit 100kB -o out d/a d/b d/c").exits(3).reports("over-limit");
    assert_eq!(sandbox.files("out"), ["a.zip", "c.zip"]);
}

#[cfg(unix)]
#[test]
fn standard_input_is_held_to_a_limit_too() {
    let sandbox = Sandbox::new();
    sandbox.write("words", prose(1, 60_000));
    sandbox.shell("cat words | $PACKHORSE create --level store --fit 40kB -o out.gz -; gzip -dc out.gz | cmp - words");
    sandbox.try_shell("cat words | $PACKHORSE create --fit 1kB -o small.gz -").exits(1);
    assert!(len(&sandbox, "out.gz") <= 40_000 && !sandbox.path("small.gz").exists());
}

#[test]
fn limits_that_cannot_be_held_to_are_wrong_usage() {
    let sandbox = with_six_files();
    for arguments in [
        "--fit 1MB --format tar.gz -o - d",
        "--fit 1MB --split 1MB -o o.zip d",
        "--parts 1MB --split 1MB -o o.zip d",
        "--parts 1MB -o o.gz d/a",
        "--parts 1MB -o o.zip -",
        "--pictures fit -o o.zip d",
    ] {
        sandbox.run(&format!("create {arguments}")).exits(2);
    }
}

#[cfg(unix)]
#[test]
fn other_programs_open_each_archive_alone_and_together_they_hold_everything() {
    if !have(&["unzip", "bsdtar"]) {
        return;
    }
    let sandbox = with_noise(&[("a", 70), ("b/c", 50), ("b/d", 45), ("e/f/g", 60)]);
    sandbox.write("d/e/words", prose(1, 120_000));
    sandbox.shell("mkdir -p d/e/hollow/inside; ln d/a d/twin; ln -s a d/link; chmod 555 d/e");
    sandbox.shell("find d -exec touch -h -t 202107041230.10 {} +");
    for format in ["zip", "7z", "tar.gz", "tar.zst"] {
        let archives = outputs(&sandbox.ok(&format!("create --json --parts 100kB -o {format}-of.{format} d")));
        assert_eq!(archives[..2], [1, 2].map(|number| format!("{format}-of-00{number}.{format}")));
        assert!(archives.len() <= 5 && archives.iter().all(|archive| len(&sandbox, archive) <= 100_000));
        let unpack = if format == "zip" { "unzip -q" } else { "bsdtar -xf" };
        for (number, archive) in archives.iter().enumerate() {
            sandbox.shell(&format!("mkdir {format}{number}; cd {format}{number}; {unpack} ../{archive}"));
        }
        let alone = (0..archives.len()).flat_map(|number| files_in(&sandbox.path(&format!("{format}{number}/d"))));
        let mut alone: Vec<_> = alone.collect();
        alone.sort();
        assert!(alone.into_iter().eq(files_in(&sandbox.path("d"))), "{format}");
        sandbox.ok(&format!("extract --all-parts -C all-{format} {}", archives[1]));
        sandbox.assert_same(&format!("all-{format}/d"), "d");
    }
    sandbox.shell("chmod -R u+w .");
}

#[test]
fn a_folder_is_divided_only_to_save_an_archive() {
    let files_of = |sandbox: &Sandbox| {
        let archives = outputs(&sandbox.ok("create --json --parts 100kB -o out.zip d"));
        let is_file = |path: &String| path.ends_with(['1', '2']);
        archives
            .iter()
            .map(|name| sandbox.listed(name).into_iter().filter(is_file).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
    };
    let roomy = with_noise(&[("a/1", 50), ("a/2", 20), ("b/1", 45), ("b/2", 25)]);
    assert_eq!(files_of(&roomy), ["d/a/1 d/a/2", "d/b/1 d/b/2"]);
    let tight = with_noise(&[("a/1", 31), ("a/2", 31), ("b/1", 31), ("b/2", 31), ("c/1", 30), ("c/2", 30)]);
    assert_eq!(files_of(&tight), ["d/a/1 d/a/2 d/c/1", "d/b/1 d/b/2 d/c/2"]);
    assert_eq!(tight.ok("estimate --json --parts 100kB d").json()["parts"]["packed"].as_array().unwrap().len(), 2);
}

/// Files that share their content take little together and much apart, which no estimate of single files shows.
#[test]
fn real_sizes_decide_where_the_estimate_is_wrong() {
    let sandbox = Sandbox::new();
    for number in 0..12 {
        let content = noise(if number < 8 { 0 } else { number }, 20_000);
        sandbox.write(&format!("d/{number:02}"), [content, number.to_string().into()].concat());
    }
    let archives = outputs(&sandbox.ok("create --json --parts 45kB -o out.tar.zst d"));
    assert!(archives.len() <= 4 && archives.iter().all(|archive| len(&sandbox, archive) <= 45_000), "{archives:?}");
    sandbox.ok("extract --all-parts -C all out-001.tar.zst");
    assert!(files_in(&sandbox.path("all/d")) == files_in(&sandbox.path("d")));
}

#[test]
fn every_file_that_is_too_large_is_named_and_nothing_is_saved() {
    let sandbox = with_noise(&[("a", 10), ("film", 3000), ("just over", 100)]);
    let failed = sandbox.run("create --json --parts 100kB -o out.zip d").exits(1).reports("too-large-for-part");
    failed.says("film: too large").says("just over: too large");
    assert_eq!(sandbox.files(".").len(), 3);
    let estimate = sandbox.ok("estimate --json --parts 100kB d").json();
    assert_eq!(estimate["parts"]["too_large"], serde_json::json!(["d/film", "d/just over"]));
}

#[test]
fn an_older_series_is_replaced_whole_and_only_by_force() {
    let sandbox = with_six_files();
    sandbox.ok("create --parts 50kB -o d/out.zip d");
    let before = files_in(&sandbox.path("d"));
    assert_eq!(before.len(), 12);
    sandbox.run("create --json --parts 130kB -o d/out.zip d").exits(1).reports("exists");
    sandbox.run("create --force --parts 30kB -o d/out.zip d").exits(1);
    assert!(files_in(&sandbox.path("d")) == before);
    sandbox.run("create --json --force --parts 130kB -o d/out.zip d").exits(1).reports("output-is-other-archive");
    assert!(files_in(&sandbox.path("d")) == before);
    sandbox.shell("rm d/out-00[3-6].zip");
    sandbox.ok("create --force --parts 130kB -o d/out.zip d");
    assert_eq!(sandbox.files("d")[6..], ["out-001.zip", "out-002.zip"]);
    assert_eq!(sandbox.listed("d/out-002.zip").len(), 4);
}

#[test]
fn a_stranger_among_the_names_is_never_removed() {
    for stranger in ["out-003.zip", "out-005.zip"] {
        let sandbox = with_six_files();
        sandbox.ok("create --parts 130kB -o out.zip d");
        sandbox.write(stranger, "mine");
        sandbox.run("create --json --force --parts 130kB -o out.zip d").exits(1).reports("output-is-other-archive");
        assert_eq!(sandbox.read(stranger), b"mine");
    }
}

#[test]
fn every_archive_of_a_series_gets_the_password() {
    let sandbox = with_six_files();
    sandbox.write("password", "secret");
    for format in ["zip", "7z"] {
        let made = sandbox.ok(&format!("create --json --password-file password --parts 130kB -o out.{format} d"));
        for archive in outputs(&made) {
            sandbox.run(&format!("test --json {archive}")).exits(1).reports("password-needed");
        }
        sandbox.ok(&format!("extract --all-parts --password-file password -C {format} out-001.{format}"));
        assert!(files_in(&sandbox.path(&format!("{format}/d"))) == files_in(&sandbox.path("d")));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_trash_takes_the_originals_of_a_series_but_never_its_archives() {
    let sandbox = with_six_files();
    let originals = files_in(&sandbox.path("d"));
    assert_eq!(sandbox.ok("create --json --trash --parts 90kB -o out.zip d").json()["trashed"], 1);
    sandbox.shell("mv out-002.zip away");
    sandbox.run("extract --json --all-parts --trash -C some out-001.zip").exits(3).reports("missing-part");
    sandbox.shell("mv away out-002.zip");
    // Nothing shows that the third is the last.
    assert_eq!(
        sandbox.ok("extract --json --all-parts --trash out-001.zip").reports("series-may-go-on").json()["trashed"],
        0
    );
    assert!(files_in(&sandbox.path("d")) == originals);
}

#[test]
fn one_of_a_series_is_extracted_alone_with_a_word_of_the_others() {
    let sandbox = with_six_files();
    sandbox.ok("create --parts 130kB -o out.zip d/a d/b d/c d/e d/f d/g");
    sandbox.ok("extract out-002.zip").says("one of 2 archives").says("--all-parts");
    assert_eq!(sandbox.files("out-002"), ["e", "f", "g"]);
    sandbox.write("out/mine", "mine").ok("extract --all-parts out-001.zip out-002.zip");
    assert_eq!(sandbox.files("out (2)"), ["a", "b", "c", "e", "f", "g"]);
    assert!(sandbox.files("out") == ["mine"] && !sandbox.path("out (3)").exists());
}
