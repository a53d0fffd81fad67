//! Smaller copies of pictures. ImageMagick and ExifTool write the originals and judge the copies.

use crate::support::{Ran, Sandbox, have, noise, photo};

const TOOLS: [&str; 4] = ["convert", "compare", "exiftool", "unzip"];
/// Wider than the smallest preset, and low, so that it is quick.
const PHOTO: &str = "convert -seed 1 -size 2001x131 plasma:fractal -depth 8";
const PLACE: &str = "-GPSLatitude=48.8584 -GPSLatitudeRef=N -GPSLongitude=2.2945 -GPSLongitudeRef=E";

fn sandbox() -> Option<Sandbox> {
    let sandbox = Sandbox::new();
    sandbox.shell("mkdir in");
    have(&TOOLS).then_some(sandbox)
}

/// Reduces the folder `in`, and extracts the result to `out`.
fn reduce(sandbox: &Sandbox, options: &str) -> Ran {
    let ran = sandbox.ok(&format!("create --json --force -o a.zip in {options}"));
    sandbox.shell("rm -rf out; unzip -qj a.zip -d out");
    ran
}

fn asked(sandbox: &Sandbox, line: &str) -> String {
    sandbox.shell(line).text().trim().to_owned()
}

/// In decibels, against ImageMagick's own smaller copy.
fn likeness(sandbox: &Sandbox, name: &str) -> f64 {
    let line =
        format!("convert in/{name} -resize '1600x1600>' ideal.miff; compare -metric PSNR ideal.miff out/{name} null:");
    sandbox.try_shell(&line).stderr.parse().unwrap()
}

fn note_on(ran: &Ran, name: &str, code: &str) -> Option<String> {
    let json = ran.json();
    let is_it = |note: &&serde_json::Value| {
        note["code"] == code && note["file"].as_str().is_some_and(|file| file.ends_with(&format!("/in/{name}")))
    };
    Some(json["notes"].as_array()?.iter().find(is_it)?["message"].as_str()?.to_owned())
}

fn holds(bytes: &[u8], text: &str) -> bool {
    memchr::memmem::find(bytes, text.as_bytes()).is_some()
}

#[test]
fn every_common_kind_of_jpeg_looks_like_its_original() {
    let Some(sandbox) = sandbox() else { return };
    let kinds = [
        ("full.jpg", "-sampling-factor 1x1"),
        ("HALF.JPG", "-sampling-factor 2x1"),
        ("quarter.jpeg", "-sampling-factor 2x2"),
        ("upright.jpg", "-sampling-factor 1x2 -rotate 90"),
        ("no-extension", "-sampling-factor 4x1"),
        ("grey.jpg", "-colorspace Gray"),
        ("progressive.jpg", "-interlace JPEG -sampling-factor 2x2"),
        ("progressive-grey.jpg", "-interlace JPEG -colorspace Gray"),
        ("progressive-long.jpg", "-interlace JPEG -sampling-factor 1x1 -resize 7000x"),
        ("long.jpg", "-resize 7000x"),
    ];
    sandbox.shell(&format!("{PHOTO} -blur 0x2 photo.miff"));
    for (name, options) in kinds {
        sandbox.shell(&format!("convert photo.miff {options} -quality 98 jpg:in/{name}"));
    }
    sandbox.shell("touch -t 202107041230.10 in/*; cp -a in before");
    let json = reduce(&sandbox, "--pictures small").json();
    assert_eq!(json["pictures"]["reduced"], kinds.len());
    assert_eq!(json["pictures"]["long_side"], 1600);
    assert_eq!(json["size"], json["pictures"]["size_before"]);
    for (name, _) in kinds {
        let expected = if name == "upright.jpg" { "JPEG 105x1600" } else { "JPEG 1600x105" };
        assert_eq!(asked(&sandbox, &format!("convert -regard-warnings out/{name} -format '%m %wx%h' info:")), expected);
        let likeness = likeness(&sandbox, name);
        assert!(likeness > 36.0, "{name}: {likeness}");
    }
    assert_eq!(asked(&sandbox, "date -r out/full.jpg +%Y%m%d%H%M"), "202107041230");
    sandbox.shell("diff -r in before");
    sandbox.ok("create --pictures small --threads 1 -o b.zip in");
    assert!(sandbox.read("a.zip") == sandbox.read("b.zip"));
}

#[test]
fn a_copy_keeps_orientation_time_and_profile_and_no_trace_of_the_place() {
    let Some(sandbox) = sandbox() else { return };
    let mut profile = noise(1, 70_000);
    profile[..4].copy_from_slice(&70_000_u32.to_be_bytes());
    profile[8..24].copy_from_slice(b"\x02\0\0\0mntrRGB XYZ ");
    profile[36..40].copy_from_slice(b"acsp");
    profile[128..132].fill(0);
    sandbox.write("profile.icc", &profile);
    sandbox.shell(&format!(
        "{PHOTO} -quality 98 -write in/big.jpg -write in/little.jpg in/c.png
        convert -size 40x30 xc:red -set comment Montmartre preview.jpg
        tag() {{
            exiftool -q -m -overwrite_original {PLACE} -Orientation#=6 '-DateTimeOriginal=2021:07:04 12:30:10' \
                -OffsetTimeOriginal=+02:00 -ExifImageWidth=2001 -UserComment=Montmartre -Comment=Montmartre \
                -GPSAreaInformation=Montmartre -XMP:City=Montmartre -IPTC:City=Montmartre -XMP:GPSLatitude=48.8584 \
                '-XMP:DateCreated=2021:07:04 12:30:11' '-ThumbnailImage<=preview.jpg' '-ICC_Profile<=profile.icc' \"$@\"
        }}
        tag -ExifByteOrder=MM in/big.jpg in/c.png
        tag -ExifByteOrder=II in/little.jpg
        cat preview.jpg >>in/big.jpg"
    ));
    let names = ["big.jpg", "little.jpg", "c.png"];
    let kept = "exiftool -n -s3 -Orientation -DateTimeOriginal -OffsetTimeOriginal -XMP:DateCreated -ExifImageWidth -ExifImageHeight";
    let place = "exiftool -n -s3 -a -EXIF:GPSLatitude -XMP:City";

    assert_eq!(reduce(&sandbox, "--pictures small").json()["pictures"]["location_removed"], true);
    for name in names {
        assert_eq!(
            asked(&sandbox, &format!("{kept} out/{name}")),
            "6\n2021:07:04 12:30:10\n+02:00\n2021:07:04 12:30:11\n1600\n105"
        );
        assert!(sandbox.shell(&format!("exiftool -b -ICC_Profile out/{name}")).stdout == profile);
        let everything = asked(&sandbox, &format!("exiftool -a -u -ee -G1 out/{name}"));
        assert!(!["GPS", "Montmartre", "Thumbnail"].iter().any(|word| everything.contains(word)), "{everything}");
        assert!(holds(&sandbox.read(&format!("in/{name}")), "Montmartre"));
        assert!(!holds(&sandbox.read(&format!("out/{name}")), "Montmartre"));
    }

    assert_eq!(reduce(&sandbox, "--pictures small --keep-location").json()["pictures"]["reduced"], 3);
    for name in names {
        assert_eq!(asked(&sandbox, &format!("{place} out/{name}")), "48.8584\nMontmartre");
    }
}

#[test]
fn a_picture_that_cannot_be_reduced_goes_in_unchanged_and_says_why() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.shell(&format!(
        "{PHOTO} -quality 98 -write good.jpg -write good.png -write in/other.gif -colorspace CMYK in/print.jpg
        convert good.jpg -resize 300x -quality 30 in/small.jpg
        convert good.jpg -interlace JPEG progressive.jpg
        exiftool -q -overwrite_original {PLACE} in/small.jpg in/print.jpg good.jpg"
    ));
    let jpeg = sandbox.read("good.jpg");
    let progressive = sandbox.read("progressive.jpg");
    let png = sandbox.read("good.png");
    let half = jpeg.len() / 2;
    let last_scan = memchr::memmem::rfind(&progressive, b"\xff\xda").unwrap();
    let mut vast_jpeg = jpeg.clone();
    let frame = memchr::memmem::find(&jpeg, b"\xff\xc0\0\x11").unwrap();
    vast_jpeg[frame + 5..frame + 9].fill(0xf0);
    let mut vast_png = png.clone();
    vast_png[16..24].fill(0x7f);
    let animation = [&b"\0\0\0\x08acTL\0\0\0\x01\0\0\0\0"[..], b"\xb4\x2d\xe9\xa0"].concat();
    sandbox
        .write("in/cut.jpg", &jpeg[..half])
        .write("in/cut-and-ended.jpg", [&jpeg[..half], b"\xff\xd9"].concat())
        .write("in/gap.jpg", [&jpeg[..half], &jpeg[half + 4096..]].concat())
        .write("in/scan-missing.jpg", [&progressive[..last_scan], b"\xff\xd9"].concat())
        .write("in/cut.png", &png[..png.len() / 2])
        .write("in/TEXT.JPG", "no picture")
        .write("in/vast.jpg", vast_jpeg)
        .write("in/vast.png", vast_png)
        .write("in/moving.png", [&png[..33], &animation, &png[33..]].concat())
        .write("in/phone", [&b"\0\0\0\x18ftypheic"[..], &noise(1, 999)].concat());

    let ran = reduce(&sandbox, "--pictures small");
    sandbox.shell("diff -r in out");
    for (names, why) in [
        ("cut.jpg cut-and-ended.jpg gap.jpg scan-missing.jpg cut.png TEXT.JPG", "damaged"),
        ("vast.jpg vast.png", "too large"),
        ("moving.png", "animated"),
        ("other.gif phone", "neither JPEG nor PNG"),
        ("print.jpg", "CMYK"),
    ] {
        for name in names.split(' ') {
            assert!(
                note_on(&ran, name, "picture-unchanged").is_some_and(|note| note.contains(why)),
                "{name}: {}",
                ran.text()
            );
        }
    }
    for name in sandbox.files("in") {
        let has_place =
            "small.jpg print.jpg cut.jpg cut-and-ended.jpg gap.jpg vast.jpg".split(' ').any(|it| it == name);
        assert_eq!(note_on(&ran, &name, "location-remains").is_some(), has_place, "{name}");
    }
    assert!(ran.text().contains("2 pictures go in unchanged, and may still show"));
    assert_eq!(ran.json()["pictures"]["unchanged"], 13);
    assert!(!reduce(&sandbox, "--pictures small --keep-location").text().contains("location-remains"));
}

#[test]
fn a_png_stays_one_with_its_transparency_and_gamma() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.shell(&format!(
        "{PHOTO} photo.miff
        convert photo.miff -depth 16 -blur 0x1 png48:in/deep.png
        convert photo.miff -interlace PNG png24:in/interlaced.png
        convert photo.miff -colorspace Gray in/grey.png
        convert photo.miff -set gamma 0.7 png24:in/gamma.png
        convert photo.miff -resize 6400x -colors 200 png8:in/palette.png
        convert \\( photo.miff -channel R -evaluate set 0 +channel \\) \\( -size 2001x131 xc:'rgba(255,0,0,0)' \\) \
            -append png32:in/clear.png"
    ));
    assert_eq!(reduce(&sandbox, "--pictures small").json()["pictures"]["reduced"], 6);
    for name in ["deep.png", "interlaced.png", "grey.png", "gamma.png", "palette.png"] {
        assert_eq!(asked(&sandbox, &format!("convert out/{name} -format '%m %wx%h' info:")), "PNG 1600x105");
        let likeness = likeness(&sandbox, name);
        assert!(likeness > 40.0, "{name}: {likeness}");
    }
    assert_eq!(
        asked(&sandbox, "exiftool -s3 -Gamma out/gamma.png"),
        asked(&sandbox, "exiftool -s3 -Gamma in/gamma.png")
    );
    // The red of the invisible half must not show at the edge of the visible one.
    let facts = "convert out/clear.png -format '%[fx:p{9,9}.a] %[fx:p{9,200}.a] ' -write info: -alpha off -format '%[fx:maxima.r]' info:";
    assert_eq!(asked(&sandbox, facts), "1 0 0");
}

#[test]
fn a_screenshot_is_not_blurred_and_a_starry_sky_is_no_screenshot() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.shell(&format!(
        "{PHOTO} -write photo.miff \\( -size 667x40 pattern:vertical3 -scale 300% \\) -append png24:in/screen.png
        convert photo.miff \\( -size 2001x100 xc:black -seed 1 -attenuate 0.1 +noise Impulse \\) -append png24:in/sky.png"
    ));
    let ran = reduce(&sandbox, "--pictures small");
    assert!(note_on(&ran, "screen.png", "picture-unchanged").unwrap().contains("sharp"));
    assert!(sandbox.read("in/screen.png") == sandbox.read("out/screen.png"));
    assert_eq!(ran.json()["pictures"]["reduced"], 1);
}

#[test]
fn the_estimate_is_within_a_tenth_for_each_picture() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.shell(&format!("{PHOTO} -write in/a.png -rotate 90 -write in/b.png -quality 97 in/c.jpg"));
    sandbox.write("in/d.bin", noise(1, 9000));
    let estimate = sandbox.ok("estimate --json --pictures small in").json();
    let made = reduce(&sandbox, "--pictures small").json();
    let is_close = |predicted: &serde_json::Value, real: f64| (predicted.as_f64().unwrap() / real - 1.0).abs() < 0.1;
    assert!(is_close(&estimate["packed"], made["packed"].as_f64().unwrap()), "{estimate} {made}");
    assert_eq!(estimate["pictures"]["reduced"], 3);
    assert_eq!(estimate["size"], made["size"]);
    for entry in &estimate["entries"].as_array().unwrap()[1..] {
        let real = sandbox.read(&entry["path"].as_str().unwrap().replace("in/", "out/")).len();
        assert!(is_close(&entry["packed"], real as f64), "{entry}: {real}");
    }
}

#[test]
fn pictures_are_reduced_only_on_request_and_never_with_the_trash() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.write("in/a.jpg", photo(1, 2000, 40));
    assert!(reduce(&sandbox, "--level fast").json()["pictures"].is_null());
    sandbox.shell("diff -r in out");
    sandbox.run("create --pictures small --trash -o b.zip in").exits(2).says("--trash");
    sandbox.run("create --pictures small -o a.zip in").exits(1);
    sandbox.run("create --pictures small --force --format zip -o in/a.jpg in/a.jpg").exits(1);
    sandbox.shell("diff -r in out");
    let line = sandbox.ok("create --pictures SMALL --each --format tar.gz in").text();
    assert!(line.contains("1 picture reduced to 1600 px, without location"), "{line}");
}
