//! Debian packages, for reading only, laid out as `dpkg-deb -R` does: the files, and a folder `DEBIAN` with the
//! package's description and scripts.
//!
//! By deb(5), a package is an ar with a version, a tar of control files and a tar of data, each tar in any codec.
//! The two tars are read one after the other, as one stream of entries.

#[cfg(test)]
mod samples;

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::ar::members::{self, Member, Members};
use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::reader::{OpenOptions, Opened, ReadRequest, Reader};
use super::tar;
use crate::codec::layers::{Layer, Layers};
use crate::codec::{self, Names};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Damage, Error, Result};
use crate::model::unreadable::Feature;

const VERSION_MEMBER: &[u8] = b"debian-binary";
const CONTROL_FOLDER: &str = "DEBIAN";

pub struct DebContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["deb", "udeb", "ddeb", "ipk"],
        label: "deb",
        mime_types: &["application/vnd.debian.binary-package"],
    }),
    abilities: Abilities {
        later_entry_wins: true,
        is_solid: true,
        is_stream: true,
        // The padding after the last member.
        #[cfg(test)]
        spare_end: 1,
        ..Abilities::NONE
    },
};

impl Container for DebContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    /// It comes before ar in the registry.
    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        let first_name = probe.head.strip_prefix(members::MAGIC).and_then(|rest| rest.strip_prefix(VERSION_MEMBER));
        Ok(matches!(first_name, Some([b' ' | b'/', ..])).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, _: &OpenOptions) -> Result<Opened> {
        let Members { list, mut damage } = Members::of(probe.input(), probe.control)?;
        let (version, rest) = list.split_first().ok_or(Damage::CutShort)?;
        check_version(version, probe)?;
        let mut tars: Vec<(Role, Layers)> = Vec::new();
        let mut integrity = Integrity::Checked;
        let mut tars_end = 0;
        let mut other_bytes = 0;
        for member in rest {
            match Role::of(&member.name) {
                Some((role, extension)) if tars.iter().all(|(taken, _)| *taken != role) => {
                    let layers = layers_of(member, extension, probe)?;
                    integrity = integrity.and(layers.describe(probe.control)?.1);
                    tars.push((role, layers));
                    tars_end = member.content.end;
                }
                // Such as a signature.
                _ => other_bytes += member.content.end - member.content.start,
            }
        }
        let mut anomalies = Vec::from_iter((other_bytes > 0).then_some(Anomaly::BytesBetween(other_bytes)));
        if tars.len() < Role::ALL.len() || tars_end > probe.input().len() {
            damage.get_or_insert(Damage::CutShort.into());
        } else if damage.take().is_some() {
            // dpkg does not look past the tars.
            anomalies.push(Anomaly::BytesAfter);
        }
        let deb = Deb { tars, anomalies: anomalies.clone(), damage };
        Ok(Opened { anomalies, ..Opened::new(deb, None, integrity) })
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        samples::all(files)
    }
}

/// deb(5): a higher minor number and further lines are to be ignored, and another major number is to be refused.
fn check_version(member: &Member, probe: &Probe) -> Result<()> {
    const LONGEST: usize = 16;
    let text = probe.input().slice(member.content.clone()).bytes(0, LONGEST, probe.control)?;
    match text[..] {
        [b'2', b'.', ..] => Ok(()),
        [major @ b'0'..=b'9', b'.', ..] => {
            Err(Feature::Version { format: "deb", version: char::from(major).into() }.into())
        }
        _ if member.content.end > probe.input().len() => Err(Damage::CutShort.into()),
        _ => Err(Damage::Header.into()),
    }
}

/// `extension` is what follows `.tar` in the member's name.
fn layers_of(member: &Member, extension: &[u8], probe: &Probe) -> Result<Layers> {
    let stored = Layers::none(&probe.input().slice(member.content.clone()));
    let Some(extension) = extension.strip_prefix(b".").map(String::from_utf8_lossy) else { return Ok(stored) };
    match codec::by_mark(&stored.head(probe.control)?).or_else(|| codec::by_extension(&extension)) {
        Some(codec) => Ok(stored.with(Layer::Codec(codec))),
        None => Err(Feature::MethodOf { format: "deb", name: extension.into() }.into()),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Control,
    Data,
}

impl Role {
    const ALL: [(Self, &[u8]); 2] = [(Self::Control, b"control.tar"), (Self::Data, b"data.tar")];

    /// That of the member with this name, and the rest of the name.
    fn of(name: &[u8]) -> Option<(Self, &[u8])> {
        let found = Self::ALL.into_iter().find_map(|(role, start)| Some((role, name.strip_prefix(start)?)));
        found.filter(|(_, rest)| matches!(rest, [] | [b'.', ..]))
    }

    /// An entry of its tar, as the package shows it.
    fn place(self, entry: &Entry) -> Cow<'_, Entry> {
        if self == Self::Data {
            return Cow::Borrowed(entry);
        }
        let mut entry = entry.clone();
        entry.path = text_in_control_folder(&entry.path);
        if entry.kind == Kind::HardLink {
            entry.link = entry.link.as_deref().map(text_in_control_folder);
        }
        if let Some(legacy) = &mut entry.legacy {
            legacy.path = in_control_folder(&legacy.path);
            if entry.kind == Kind::HardLink {
                legacy.link = legacy.link.as_deref().map(in_control_folder);
            }
        }
        Cow::Owned(entry)
    }
}

fn text_in_control_folder(path: &str) -> Box<str> {
    String::from_utf8_lossy(&in_control_folder(path.as_bytes())).into()
}

fn in_control_folder(path: &[u8]) -> Vec<u8> {
    match path.strip_prefix(b"./").unwrap_or(path) {
        b"" | b"." => CONTROL_FOLDER.into(),
        path => [CONTROL_FOLDER.as_bytes(), b"/", path].concat(),
    }
}

struct Deb {
    tars: Vec<(Role, Layers)>,
    anomalies: Vec<Anomaly>,
    /// What is wrong with the ar, which shows once the tars have been read.
    damage: Option<Error>,
}

impl Reader for Deb {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let mut coverage = Coverage { integrity: Integrity::Checked, anomalies: self.anomalies.clone() };
        let count = AtomicUsize::new(0);
        for (role, layers) in &self.tars {
            let first = count.load(Relaxed);
            let found = tar::reader(layers).read(&ReadRequest {
                wanted: &|index, entry| {
                    count.store(first + index + 1, Relaxed);
                    (request.wanted)(first + index, &role.place(entry))
                },
                visit: &|index, entry, content| (request.visit)(first + index, &role.place(entry), content),
                ..*request
            })?;
            coverage.integrity = coverage.integrity.and(found.integrity);
            for anomaly in found.anomalies {
                coverage.add(anomaly);
            }
        }
        self.damage.clone().map_or(Ok(coverage), Err)
    }
}
