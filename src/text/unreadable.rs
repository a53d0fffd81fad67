//! Words for what Packhorse cannot read, or will not.

use super::amounts::size;
use super::catalogue::say;
use super::terms::method;
use crate::model::limits::{self, Limit};
use crate::model::unreadable::{Feature, ForeignFormat, Impostor};

pub fn feature(feature: &Feature) -> String {
    match feature {
        Feature::Method(used) => say!("unsupported-method", method = method(*used)),
        Feature::MethodOf { format, name } => say!("unsupported-method-of", format = format, name = name),
        Feature::Version { format, version } => say!("unsupported-version", format = format, version = version),
        Feature::LaterVersion { format } => say!("unsupported-later-version", format = format),
        Feature::Rare { format } => say!("unsupported-rare", format = format),
        Feature::Format(format) => match format.program() {
            Some(program) => say!("unsupported-but-other-program", why = foreign_format(*format), program = program),
            None => foreign_format(*format),
        },
        Feature::SeparateDictionary { format } => say!("unsupported-dictionary", format = format),
        Feature::UnknownLink => say!("unsupported-link"),
        Feature::UnknownSparseFile => say!("unsupported-sparse-file"),
        Feature::CompressedSequel => say!("unsupported-compressed-sequel"),
        Feature::TapeVolumes => say!("unsupported-tapes"),
        Feature::XzFilter => say!("unsupported-xz-filter"),
        Feature::ZipStrongEncryption => say!("unsupported-strong-encryption"),
        Feature::ZipMethod { method: used, number } => {
            say!("unsupported-zip-method", method = method(*used), number = number.to_string())
        }
        Feature::UnknownZipMethod(number) => say!("unsupported-unknown-method", number = number.to_string()),
        Feature::SevenZArrangement => say!("unsupported-arrangement"),
        Feature::KeyRounds(power) => say!("unsupported-key-rounds", power = power),
    }
}

fn foreign_format(format: ForeignFormat) -> String {
    match format {
        ForeignFormat::Named(name) | ForeignFormat::Needs { name, .. } => say!("unsupported-format", name = name),
        ForeignFormat::DiscImage(name) => say!("unsupported-disc-image", name = name),
        ForeignFormat::EncryptedMacImage => say!("unsupported-encrypted-mac-image"),
        ForeignFormat::SparseMacImage => say!("unsupported-sparse-mac-image"),
        ForeignFormat::SegmentedMacImage => say!("unsupported-segmented-mac-image"),
        ForeignFormat::UnknownFileSystem => say!("unsupported-file-system"),
        ForeignFormat::WindowsImage => say!("unsupported-windows-image"),
    }
}

pub fn impostor(found: Impostor) -> String {
    match found {
        Impostor::Folder => say!("content-folder"),
        Impostor::EmptyFile => say!("content-empty"),
        Impostor::Zeros => say!("content-zeros"),
        Impostor::WebPage => say!("content-web-page"),
        Impostor::Text => say!("content-text"),
        Impostor::Pdf => say!("content-pdf"),
        Impostor::Picture(format) => say!("content-picture", format = format),
        Impostor::OfficeDocumentOrInstaller => say!("content-office"),
        Impostor::Program => say!("content-program"),
        Impostor::WindowsProgram => say!("content-windows-program"),
        Impostor::Unknown => say!("content-unknown"),
    }
}

pub fn limit(passed: Limit) -> String {
    match passed {
        Limit::Entries => say!("limit-entries", limit = limits::ENTRIES),
        Limit::PathDepth => say!("limit-path-depth", limit = limits::PATH_DEPTH),
        Limit::PathBytes => say!("limit-path-bytes", limit = limits::PATH_BYTES.to_string()),
        Limit::NameBytes => say!("limit-name-bytes", size = size(limits::NAME_BYTES as u64)),
        Limit::Layers => say!("limit-layers", limit = limits::LAYERS),
        Limit::DecoderMemory => say!("limit-memory", size = size(limits::DECODER_MEMORY)),
        Limit::HeaderBytes => say!("limit-header-bytes", size = size(limits::HEADER_BYTES)),
        Limit::HoleBytes => say!("limit-hole-bytes", size = size(limits::HOLE_BYTES)),
        Limit::Overlap => say!("limit-overlap"),
    }
}
