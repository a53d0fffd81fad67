//! Copies and near copies in solid archives.

use crate::support::*;

const VERSION: usize = 3_600_000;

/// Three versions in `data`, each longer than a chunk at Fast. Only repeats can shrink them, and no name repeats.
fn versions() -> Sandbox {
    let sandbox = Sandbox::new();
    for number in 0..40 {
        let mut content = noise(number, VERSION / 40);
        for version in 0..3 {
            sandbox.write(&format!("data/{version}/{}/{version}-{number}", number % 4), &content);
            if number % 2 == 0 {
                content.insert(1000 * version, b'!');
            }
        }
    }
    sandbox
}

fn size(sandbox: &Sandbox, name: &str) -> usize {
    sandbox.read(name).len()
}

#[test]
fn versions_take_little_more_than_one_of_them_on_any_number_of_threads_and_are_estimated_so() {
    let sandbox = versions();
    for format in ["7z", "tar.zst"] {
        for threads in [1, 3] {
            sandbox.ok(&format!("create --level fast --threads {threads} -o {threads}.{format} data"));
        }
        let packed = sandbox.read(&format!("1.{format}"));
        assert!(packed.len() < VERSION * 103 / 100, "{format}: {}", packed.len());
        assert!(packed == sandbox.read(&format!("3.{format}")), "{format}");
        if may_take_long() {
            let estimate = sandbox.ok(&format!("estimate --json --level fast --format {format} data")).json();
            let error = estimate["packed"].as_f64().unwrap() / packed.len() as f64 - 1.0;
            assert!(error.abs() < 0.05, "{format}: {error}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn other_tools_restore_the_folders_of_versions_for_an_ordinary_user() {
    if !have(&["7zz", "bsdtar", "tar", "zstd", "setpriv"]) || !is_root() {
        return;
    }
    let sandbox = versions();
    sandbox.shell("chmod 777 .; chmod -R u=rwX,go=rX data; chmod 555 data/1/2 data/2; chmod 700 data/2/0");
    sandbox.shell("find data -exec touch -t 202107041230.10 {} +");
    sandbox.ok("create --level fast -o a.7z data");
    sandbox.ok("create --level fast -o a.tar.zst data");
    sandbox.shell("chmod 644 a.*; zstd -d a.tar.zst");
    let folders =
        |root: &str| sandbox.shell(&format!("cd {root}; find data -type d -printf '%p %m %Ts\\n' | sort")).text();
    for reader in ["7zz x ../a.7z", "bsdtar xf ../a.7z", "tar xf ../a.tar", "bsdtar xf ../a.tar.zst"] {
        sandbox.shell(&format!(
            "umask 022; rm -rf out; mkdir -m 777 out; cd out; setpriv --reuid 5001 --regid 100 --clear-groups {reader}"
        ));
        sandbox.shell("diff -r out/data data");
        // 7-Zip lets the owner write to every folder, whatever the archive says.
        let expected = if reader.starts_with("7zz") { folders(".").replace(" 555 ", " 755 ") } else { folders(".") };
        assert_eq!(folders("out"), expected, "{reader}");
    }
}

#[test]
fn a_copy_beyond_the_dictionary_is_stored_once_and_stays_so_after_a_change() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let film = noise(1, 1_500_001);
    let text = prose(2, 1_200_003);
    sandbox.write("d/a", &film).write("d/b", &text).write("d/c", "small").write("d/e", &text).write("d/f", &film);
    sandbox.write("d/g", &film).write("pw", "secret");
    sandbox.ok("create --level fast -o once.7z d/a d/b");
    sandbox.ok("create --level fast -o a.7z d");
    sandbox.ok("create --level fast --password-file pw -o locked.7z d");
    for reader in ["7zz x -oout a.7z", "bsdtar xf a.7z -C out", "7zz x -psecret -oout locked.7z"] {
        sandbox.shell(&format!("mkdir out; {reader}; diff -r out/d d; rm -r out"));
    }
    assert!(size(&sandbox, "a.7z") < size(&sandbox, "once.7z") + 5000);
    sandbox.shell("$PACKHORSE remove a.7z d/a; rm d/a; 7zz x -oout a.7z; diff -r out/d d");
    assert!(size(&sandbox, "a.7z") < size(&sandbox, "once.7z") + 5000);
}

#[test]
fn a_version_beyond_the_dictionary_costs_its_changes_as_estimated_and_after_a_change() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let film = [noise(1, 2_000_000), prose(2, 1_000_000)].concat();
    let tagged = [&noise(3, 30_000), &film[..]].concat();
    let cut = [&tagged[..1_000_000], &tagged[1_100_000..], &prose(4, 200_000)].concat();
    sandbox.write("d/a", &film).write("d/b", "small").write("d/c", &tagged).write("d/e", &cut);
    sandbox.ok("create --level fast -o once.7z d/a");
    sandbox.ok("create --level fast -o a.7z d");
    sandbox.shell("$PACKHORSE create --threads 1 --level fast -o one.7z d; cmp a.7z one.7z");
    for reader in ["7zz x -oout a.7z", "bsdtar xf a.7z -C out"] {
        sandbox.shell(&format!("mkdir out; {reader}; diff -r out/d d; rm -r out"));
    }
    let packed = size(&sandbox, "a.7z");
    assert!(packed < size(&sandbox, "once.7z") + 400_000, "{packed}");
    let estimate = sandbox.ok("estimate --json --format 7z --level fast d").json();
    let estimated = estimate["packed"].as_u64().unwrap() as usize;
    assert!(estimated.abs_diff(packed) < packed / 10, "{estimated} for {packed}");
    sandbox.write("other", "other").ok("create --level fast -o added.7z other");
    sandbox.ok("add --level fast added.7z d");
    sandbox.ok("convert --level fast -o converted.7z a.7z");
    sandbox.ok("remove a.7z d/b d/a");
    for archive in ["added.7z", "converted.7z", "a.7z"] {
        let restore = if archive == "a.7z" { "cp d/a d/b out/d" } else { ":" };
        sandbox.shell(&format!("7zz x -oout {archive}; {restore}; diff -r out/d d; rm -r out"));
        assert!(size(&sandbox, archive) < packed + 10_000, "{archive}");
    }
}

/// Four versions of a log. Each is longer than the one before, and has had the same few lines changed.
fn logs() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut log = prose(1, 1_500_000);
    for version in 0..4 {
        for place in (100_000..1_500_000).step_by(250_000) {
            log[place] = b'0' + version;
        }
        log.extend(prose(u64::from(version) + 2, 100_000));
        sandbox.write(&format!("logs/{version}"), &log);
    }
    sandbox
}

#[test]
fn a_growing_log_is_stored_about_once_and_its_changes_are_estimated() {
    let sandbox = logs();
    sandbox.ok("create --level fast -o last.tar.zst logs/3");
    sandbox.ok("create --level fast -o all.tar.zst logs");
    assert!(size(&sandbox, "all.tar.zst") < size(&sandbox, "last.tar.zst") * 11 / 10);
    sandbox.ok("create --level fast -o all.7z logs");
    let packed = size(&sandbox, "all.7z");
    let estimated = sandbox.ok("estimate --json --format 7z --level fast logs").json()["packed"].as_u64().unwrap();
    assert!(packed.abs_diff(estimated as usize) < packed / 10, "{estimated} for {packed}");
}

#[test]
fn leaving_out_a_copy_is_not_offered_as_a_way_to_fit() {
    let sandbox = Sandbox::new();
    for (name, seed, len) in
        [("a", 1, 700_000), ("b", 1, 700_000), ("c", 1, 700_000), ("e", 2, 600_000), ("f", 2, 600_000)]
    {
        sandbox.write(&format!("d/{name}"), noise(seed, len));
    }
    let estimate = sandbox.run("estimate --json --format 7z --fit 1MB d").json();
    let steps = estimate["fit"]["remedies"].as_array().unwrap().iter().map(|remedy| &remedy["steps"][0]);
    let paths = steps.filter_map(|step| step["paths"].as_array()).next().unwrap();
    let options: String = paths.iter().map(|path| format!("--exclude {} ", path.as_str().unwrap())).collect();
    sandbox.ok(&format!("create --fit 1MB {options}-o a.7z d"));
}

#[test]
fn a_film_with_other_tags_at_both_ends_is_stored_once() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let film = noise(1, 3_000_000);
    sandbox.write("d/holiday", [&noise(2, 20_000), &film[..], &noise(3, 30_000)].concat());
    sandbox.write("d/other", noise(6, 600_000));
    sandbox.write("d/sent", [&noise(4, 25_000), &film[..], &noise(5, 40_000)].concat());
    for (archive, reader) in [("a.7z", "7zz x -oout a.7z"), ("a.tar.zst", "bsdtar xf a.tar.zst -C out")] {
        sandbox.ok(&format!("create --level fast -o {archive} d"));
        sandbox.shell(&format!("mkdir out; {reader}; diff -r out/d d; rm -r out"));
        assert!(size(&sandbox, archive) < 4_000_000, "{archive}");
    }
}

#[test]
fn converting_and_changing_keep_the_long_window() {
    let sandbox = Sandbox::new();
    let film = noise(1, 2_500_000);
    sandbox.write("d/a", &film).write("d/b", [&film[..], b"credits"].concat()).write("note", "hello");
    for (from, to) in [("a.tar", "1.tar.zst"), ("a.zip", "2.tar.zst")] {
        sandbox.ok(&format!("create --level store -o {from} d"));
        sandbox.ok(&format!("convert -o {to} {from}"));
        sandbox.ok(&format!("add {to} note"));
        assert!(size(&sandbox, to) < film.len() + 10_000, "{from}");
    }
}

#[test]
fn a_change_keeps_the_window_that_zstd_chose_where_names_and_sizes_tell_nothing() {
    if !have(&["tar", "zstd"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let film = noise(1, 2_500_000);
    sandbox.write("d/a", &film).write("d/b", [&film[..], &vec![0; 2_000_000]].concat()).write("d/note", "hello");
    sandbox.shell("tar c --sort=name d | zstd --long=27 >long.tar.zst; tar c --sort=name d | zstd >usual.tar.zst");
    sandbox.ok("remove long.tar.zst d/note");
    assert!(size(&sandbox, "long.tar.zst") < film.len() + 10_000);
    sandbox.ok("remove usual.tar.zst d/note");
    sandbox.shell("zstd -t --memory=8MB usual.tar.zst");
}

#[test]
fn an_estimate_tells_of_copies_only_where_7z_would_gain_much() {
    let sandbox = Sandbox::new();
    let picture = noise(1, 1_100_000);
    let mut other = picture.clone();
    other[700_001] ^= 1;
    sandbox.write("d/a", &picture).write("d/b", &picture).write("d/c", other);
    let copies = |arguments: &str| sandbox.ok(&format!("estimate --json {arguments}")).json()["copies"].clone();
    assert_eq!(copies("d"), serde_json::json!({"size": 1_100_000, "stored_once_in": "7z"}));
    assert!(sandbox.ok("estimate --format tar d").text().contains("1.1 MB are copies of other files; 7z would store"));
    sandbox.write("blank/a", vec![0; 2_000_000]).write("blank/b", vec![0; 2_000_000]);
    for arguments in ["--level store d", "--format tar.zst d", "d/a d/c", "d/a blank"] {
        assert!(copies(arguments).is_null(), "{arguments}");
    }
}
