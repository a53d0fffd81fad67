//! The passwords that the user has asked to be remembered. They are kept in the system's keyring and nowhere else.
//!
//! Every call may block, as the keyring may ask to be unlocked.

use std::collections::HashMap;
use std::sync::Arc;

use keyring_core::{CredentialStore, Entry};

use crate::runtime::task::Password;

const SERVICE: &str = "packhorse";

/// A connection to the system's keyring, and the search terms that find a service's entries in it.
pub type Connection = (Arc<CredentialStore>, &'static [&'static str]);

/// There is no keyring, or it did not do as asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoKeyring;

#[derive(Clone)]
pub struct Keyring {
    connect: Arc<dyn Fn() -> Option<Connection> + Send + Sync>,
}

impl Keyring {
    pub fn new(connect: impl Fn() -> Option<Connection> + Send + Sync + 'static) -> Self {
        Self { connect: Arc::new(connect) }
    }

    pub fn is_there(&self) -> bool {
        (self.connect)().is_some()
    }

    /// Each by the name of the archive that it was first typed for.
    fn entries(&self) -> Result<Vec<(String, Entry)>, NoKeyring> {
        let (store, terms) = (self.connect)().ok_or(NoKeyring)?;
        let terms: HashMap<_, _> = terms.iter().map(|term| (*term, SERVICE)).collect();
        let named = |entry: Entry| {
            let (service, name) = entry.get_specifiers()?;
            (service == SERVICE).then_some((name, entry))
        };
        let mut entries: Vec<_> = store.search(&terms).map_err(|_| NoKeyring)?.into_iter().filter_map(named).collect();
        entries.sort_by(|(first, _), (second, _)| first.cmp(second));
        Ok(entries)
    }

    pub fn names(&self) -> Result<Vec<String>, NoKeyring> {
        Ok(self.entries()?.into_iter().map(|(name, _)| name).collect())
    }

    /// Those that were remembered for an archive of this name come first.
    pub fn passwords(&self, archive: &str) -> Result<Vec<Password>, NoKeyring> {
        let mut entries = self.entries()?;
        entries.sort_by_key(|(name, _)| !name.starts_with(archive));
        Ok(entries.iter().filter_map(|(_, entry)| entry.get_password().ok()).map(Password::new).collect())
    }

    /// It never replaces another password, which may be the only copy. The name gets a number instead.
    pub fn remember(&self, archive: &str, password: &Password) -> Result<(), NoKeyring> {
        if self.passwords(archive)?.contains(password) {
            return Ok(());
        }
        let taken: Vec<_> = self.names()?.iter().map(|name| name.to_lowercase()).collect();
        let mut names = std::iter::once(archive.to_owned()).chain((2..).map(|number| format!("{archive} ({number})")));
        let name = names.find(|name| !taken.contains(&name.to_lowercase())).ok_or(NoKeyring)?;
        let (store, _) = (self.connect)().ok_or(NoKeyring)?;
        store.build(SERVICE, &name, None).and_then(|entry| entry.set_password(password.text())).map_err(|_| NoKeyring)
    }

    pub fn forget(&self, name: &str) -> Result<(), NoKeyring> {
        let mut named = self.entries()?.into_iter().filter(|(other, _)| other == name);
        named.try_for_each(|(_, entry)| entry.delete_credential().map_err(|_| NoKeyring))
    }
}
