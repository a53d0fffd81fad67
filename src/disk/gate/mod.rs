//! The one gate for every act that destroys: replacing, removing and moving to the trash.
//!
//! It decides by which file a name leads to, never by the name, and by the job's account. A file that the job
//! reads is given up only if the account shows that it was carried over, and only if it is still as it was read.
//! The calls that do the work are private to this module. Clippy and `tests/source_tree.rs` keep their like out
//! of all other code.

mod bin;
mod calls;
mod lock;
pub mod trash;

use std::ffi::OsStr;
use std::io;

pub use lock::Lock;

use super::{FileId, FileSet, OpenFolder, Stamp, hidden_name, platform};
use crate::model::error::{Error, Result};
use crate::model::refusal::Refusal;
use crate::runtime::account::{Account, Standard};

/// What the gate knows about a job.
#[derive(Clone, Copy, Default)]
pub struct Guard<'a> {
    /// The files that the job reads.
    pub inputs: Option<&'a FileSet>,
    /// For a job whose result may take the place of its input: its account, and what that must show.
    pub proof: Option<(&'a Account, Standard)>,
}

/// Leave to destroy one particular file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Permit {
    /// `None` if the name was free.
    file: Option<FileId>,
}

impl Guard<'_> {
    /// For the moment before a result takes the place of its input. A program that saves by renaming leaves another
    /// file under the input's name, which [`Self::permit`] alone would not know for the input.
    pub(super) fn check_inputs(&self) -> Result<()> {
        match self.inputs.filter(|_| self.proof.is_some()).and_then(FileSet::first_changed) {
            Some(path) => Err(Error::from(Refusal::ChangedMeanwhile).about(path)),
            None => Ok(()),
        }
    }

    pub(super) fn permit(&self, dir: &OpenFolder, name: &OsStr) -> Result<Permit> {
        let file = platform::id_in(dir, name);
        if let Some(stamp) = file.and_then(|file| self.inputs?.stamp(file)) {
            let path = dir.path.join(name);
            let refuse = |refusal| Error::from(refusal).about(&path);
            let (account, standard) = self.proof.ok_or_else(|| refuse(Refusal::OutputIsInput))?;
            account.meets(standard).map_err(|shortfall| refuse(Refusal::WouldLose(shortfall)))?;
            if Stamp::at(&path) != Some(stamp) {
                return Err(refuse(Refusal::ChangedMeanwhile));
            }
        }
        Ok(Permit { file })
    }
}

impl Permit {
    fn check(self, dir: &OpenFolder, name: &OsStr) -> io::Result<()> {
        let now = platform::id_in(dir, name);
        if now.is_none() || now == self.file { Ok(()) } else { Err(Error::from(Refusal::ChangedMeanwhile).into()) }
    }
}

/// What the new file takes over from the one that it replaces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heritage {
    Nothing,
    /// Windows hands these on in the act of replacing. Elsewhere they are copied beforehand.
    AccessRights,
}

/// Renames a file of the job's own, unless the new name is taken.
pub(super) fn rename_new(from: &OpenFolder, old: &OsStr, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
    calls::rename_new(from, old, to, new)
}

/// Renames a file of the job's own over another, in one step.
pub(super) fn replace(
    (from, old): (&OpenFolder, &OsStr),
    (to, new): (&OpenFolder, &OsStr),
    permit: Permit,
    heritage: Heritage,
) -> io::Result<()> {
    permit.check(to, new)?;
    calls::rename_over(from, old, to, new, heritage)
}

pub(super) fn remove(dir: &OpenFolder, name: &OsStr, permit: Permit) -> io::Result<()> {
    permit.check(dir, name)?;
    calls::remove_file(dir, name)
}

fn is_temporary(name: Option<&OsStr>) -> bool {
    name.and_then(OsStr::to_str).is_some_and(hidden_name::is_hidden_name)
}

/// Removes a file that has a temporary name, or lies in a folder that has one.
pub(super) fn discard_file(dir: &OpenFolder, name: &OsStr) -> io::Result<()> {
    if is_temporary(Some(name)) || is_temporary(dir.path.file_name()) {
        calls::remove_file(dir, name)
    } else {
        Err(io::ErrorKind::PermissionDenied.into())
    }
}

/// Removes a folder that has a temporary name, with all that is in it.
pub(super) fn discard_folder(dir: &OpenFolder, name: &str) -> io::Result<()> {
    if hidden_name::is_hidden_name(name) {
        calls::remove_folder(dir, name)
    } else {
        Err(io::ErrorKind::PermissionDenied.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::error::Cause;
    use crate::model::refusal::Shortfall;
    use crate::testing::write_file;

    #[test]
    fn an_input_is_given_up_only_with_proof_and_unchanged_under_any_name() {
        let root = tempfile::tempdir().unwrap();
        let dir = OpenFolder::open(root.path()).unwrap();
        write_file(&root.path().join("input"), "old");
        write_file(&root.path().join("other"), "old");
        std::fs::hard_link(root.path().join("input"), root.path().join("alias")).unwrap();
        let inputs = FileSet::of([root.path().join("input")]);
        let account = Account::default();
        let refusal = |proof, name: &str| {
            Guard { inputs: Some(&inputs), proof }.permit(&dir, name.as_ref()).err().map(|error| error.cause)
        };
        let proof = Some((&account, Standard::NoFailure));
        assert_eq!(refusal(None, "other"), None);
        assert_eq!(refusal(None, "alias"), Some(Cause::Refused(Refusal::OutputIsInput)));
        assert_eq!(refusal(proof, "input"), Some(Cause::Refused(Refusal::WouldLose(Shortfall::Problems))));
        account.ledger(0).close(|_| "");
        assert_eq!(refusal(proof, "input"), None);
        write_file(&root.path().join("input"), "newer");
        assert_eq!(refusal(proof, "input"), Some(Cause::Refused(Refusal::ChangedMeanwhile)));
    }

    #[test]
    fn a_permit_covers_only_the_file_that_it_was_given_for() {
        let root = tempfile::tempdir().unwrap();
        let dir = OpenFolder::open(root.path()).unwrap();
        write_file(&root.path().join("a"), "1");
        write_file(&root.path().join("b"), "2");
        let permit = Guard::default().permit(&dir, "a".as_ref()).unwrap();
        assert!(remove(&dir, "b".as_ref(), permit).is_err() && discard_file(&dir, "b".as_ref()).is_err());
        remove(&dir, "a".as_ref(), permit).unwrap();
        assert!(!root.path().join("a").exists() && root.path().join("b").exists());
    }
}
