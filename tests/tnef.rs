//! `winmail.dat` files made by hand, since only Outlook writes them. The program `tnef` vouches for them.

use crate::support::{Sandbox, files_in, have, modified, noise, prose};

const MESSAGE: u8 = 1;
const ATTACHMENT: u8 = 2;
const LONG_NAME: u32 = 0x3707_001e;
const UNICODE_LONG_NAME: u32 = 0x3707_001f;
const DISPLAY_NAME: u32 = 0x3001_001f;
const OBJECT: u32 = 0x3701_000d;
const MESSAGE_INTERFACE: &[u8] = b"\x07\x03\x02\0\0\0\0\0\xc0\0\0\0\0\0\0\x46";
const STORAGE_INTERFACE: &[u8] = b"\x0b\0\0\0\0\0\0\0\xc0\0\0\0\0\0\0\x46";
/// The first example of [MS-OXRTFCP] (3.1.1).
const COMPRESSED_RTF: &[u8] = b"\x2d\0\0\0\x2b\0\0\0LZFu\xf1\xc5\xc7\xa7\x03\0\x0a\0rcpg125\x42\x32\x0a\xf3 hel\x09\0 bw\x05\xb0ld}\x0a\x80\x0f\xa0";

fn attribute(level: u8, id: u32, data: &[u8]) -> Vec<u8> {
    let sum = data.iter().fold(0u16, |sum, byte| sum.wrapping_add((*byte).into()));
    [&[level], &id.to_le_bytes()[..], &(data.len() as u32).to_le_bytes(), data, &sum.to_le_bytes()].concat()
}

/// A property of varying length.
fn property(tag: u32, value: &[u8]) -> Vec<u8> {
    let mut bytes = [[tag, 1, value.len() as u32].map(u32::to_le_bytes).concat(), value.into()].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn counted(properties: &[Vec<u8>]) -> Vec<u8> {
    [(properties.len() as u32).to_le_bytes().into(), properties.concat()].concat()
}

fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect()
}

fn attachment(title: &str, data: Option<&[u8]>, properties: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = attribute(ATTACHMENT, 0x6_9002, b"\x01\0\xff\xff\xff\xff\x20\0\x20\0\0\0\0\0");
    bytes.extend(attribute(ATTACHMENT, 0x1_8010, format!("{title}\0").as_bytes()));
    bytes.extend(data.into_iter().flat_map(|data| attribute(ATTACHMENT, 0x6_800f, data)));
    [bytes, attribute(ATTACHMENT, 0x6_9005, &counted(properties))].concat()
}

/// In the Cyrillic code page.
fn stream(attributes: &[Vec<u8>]) -> Vec<u8> {
    [b"\x78\x9f\x3e\x22\x01\0".into(), attribute(MESSAGE, 0x6_9007, &1251u64.to_le_bytes()), attributes.concat()]
        .concat()
}

#[test]
fn attachments_and_bodies_come_out_as_with_tnef() {
    if !have(&["tnef"]) {
        return;
    }
    let named = [&0x8001_0003u32.to_le_bytes()[..], &[7; 16], b"\x01\0\0\0\x06\0\0\0", &wide("ab"), &[0; 6]].concat();
    let several = [0x6000_1003, 2, 8, 9].map(u32::to_le_bytes).concat();
    let date = [&0x3008_0040u32.to_le_bytes()[..], &132_444_736_000_000_000u64.to_le_bytes()].concat();
    let bodies = [property(0x1013_0102, b"<p>hello</p>"), property(0x1009_0102, COMPRESSED_RTF)];
    let mail = stream(&[
        attribute(MESSAGE, 0x6_9003, &counted(&bodies)),
        attachment(
            "ALONGN~1.TXT",
            Some(&prose(1, 900)),
            &[named, several, property(LONG_NAME, b"a long name.txt\0"), date],
        ),
        attachment("__.JPG", Some(&noise(2, 70_001)), &[property(UNICODE_LONG_NAME, &wide("Größe.jpg"))]),
    ]);
    let sandbox = Sandbox::new();
    sandbox.write("winmail.dat", [&mail[..], b"\r\n"].concat()).write("plain.dat", mail);
    sandbox.shell("mkdir theirs; tnef -C theirs --save-body --body-pref=all plain.dat");
    sandbox.ok("extract --json --trash -C ours --only * winmail.dat").reports("more-than-files");
    assert_eq!(sandbox.files("ours"), ["Größe.jpg", "a long name.txt", "message.html", "message.rtf"]);
    assert!(files_in(&sandbox.path("ours")) == files_in(&sandbox.path("theirs")), "{:?}", sandbox.files("theirs"));
    assert_eq!(sandbox.read("ours/message.rtf"), b"{\\rtf1\\ansi\\ansicpg1252\\pard hello world}\r\n");
    assert_eq!(modified(&sandbox.path("ours/a long name.txt")), 1_600_000_000);
    assert!(sandbox.path("winmail.dat").exists());
}

#[test]
fn names_and_text_follow_the_code_page_and_no_attachment_is_lost_to_its_name() {
    let mail = stream(&[
        attribute(MESSAGE, 0x2_800c, b"\xc4\xe0\0"),
        attachment("_.TXT", Some(b"1"), &[property(LONG_NAME, b"\xff.txt\0")]),
        attachment("same", Some(b"2"), &[]),
        attachment("same", Some(b"3"), &[]),
        attachment("", Some(b"4"), &[]),
    ]);
    let sandbox = Sandbox::new();
    sandbox.write("winmail.dat", mail).ok("extract -C out --only * winmail.dat");
    let expected = [("attachment", "4"), ("message.txt", "Да"), ("same", "2"), ("same (2)", "3"), ("я.txt", "1")];
    assert_eq!(files_in(&sandbox.path("out")), expected.map(|(name, text)| (name.into(), text.into())).into());
}

#[test]
fn a_plain_extract_takes_the_text_only_from_a_mail_without_attachments() {
    let text = attribute(MESSAGE, 0x2_800c, b"hello\0");
    let sandbox = Sandbox::new();
    sandbox
        .write("both.dat", stream(&[text.clone(), attachment("a", Some(b"1"), &[])]))
        .write("text.dat", stream(&[text]));
    sandbox.ok("extract --json -C both both.dat").reports("mail-text-left-out");
    sandbox.ok("extract -C text text.dat");
    assert_eq!([sandbox.files("both"), sandbox.files("text")], [["a"], ["message.txt"]]);
    assert_eq!(sandbox.listed("both.dat"), ["a", "message.txt"]);
}

fn attached_message(inner: &[u8]) -> Vec<u8> {
    let properties =
        [property(DISPLAY_NAME, &wide("Plan a/b")), property(OBJECT, &[MESSAGE_INTERFACE, inner].concat())];
    attachment("", Some(b"placeholder"), &properties)
}

#[test]
fn an_attached_message_is_a_folder_and_an_object_is_a_file() {
    let inner = stream(&[attachment("inner.txt", Some(b"1"), &[])]);
    let object = attachment("Picture", None, &[property(OBJECT, &[STORAGE_INTERFACE, b"storage"].concat())]);
    let sandbox = Sandbox::new();
    sandbox.write("winmail.dat", stream(&[attached_message(&inner), attached_message(&inner), object]));
    sandbox.ok("extract -C out winmail.dat");
    assert_eq!(sandbox.files("out"), ["Picture", "Plan a_b (2)/inner.txt", "Plan a_b/inner.txt"]);
    assert_eq!(sandbox.read("out/Picture"), b"storage");
    sandbox.write("deep.dat", (0..50).fold(inner, |inner, _| stream(&[attached_message(&inner)])));
    sandbox.run("test --json deep.dat").exits(1).reports("safety-limit");
}

#[test]
fn damage_fails_only_its_own_attachment() {
    let mut mail = stream(&[attachment("bad", Some(&prose(1, 900)), &[]), attachment("good", Some(b"2"), &[])]);
    mail[500] ^= 1;
    let sandbox = Sandbox::new();
    sandbox.write("winmail.dat", mail).run("extract --json -C out winmail.dat").exits(3).reports("damaged-checksum");
    assert!(sandbox.path("out/good").exists() && !sandbox.path("out/bad").exists());
    sandbox.write("other.dat", "1 2 3\n").run("extract --json other.dat").exits(1).reports("not-an-archive");
}

#[test]
fn rtf_that_only_wraps_html_or_text_comes_out_as_that() {
    let body = |rtf: &str| {
        let sizes = [rtf.len() as u32 + 12, rtf.len() as u32].map(u32::to_le_bytes).concat();
        let value = [&sizes[..], b"MELA\0\0\0\0", rtf.as_bytes()].concat();
        attribute(MESSAGE, 0x6_9003, &counted(&[property(0x1009_0102, &value)]))
    };
    let text = body(r"{\rtf1\ansi\ansicpg1251\fromtext \'c4\'e0\par }");
    let sandbox = Sandbox::new();
    sandbox.write("html.dat", stream(&[body(r"{\rtf1\ansi\fromhtml1 {\*\htmltag64 <p>}a}")]));
    sandbox.write("both.dat", stream(&[attribute(MESSAGE, 0x2_800c, b"hello\0"), text.clone()]));
    sandbox.write("text.dat", stream(&[text]));
    for (mail, name, content) in [("html", "message.html", "\u{feff}<p>a"), ("text", "message.txt", "Да\r\n")] {
        sandbox.ok(&format!("extract -C {mail} {mail}.dat"));
        assert_eq!(files_in(&sandbox.path(mail)), [(name.into(), content.into())].into());
    }
    assert_eq!(sandbox.listed("both.dat"), ["message.txt", "message.rtf"]);
}
