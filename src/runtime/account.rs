//! The account of a job: what became of everything that it was asked to do.
//!
//! Work is entered in a [`Ledger`] as soon as the job learns of it, and each item must then be settled: done,
//! left out for a reason, or failed. Whatever is still open at the end is a failure, so code that forgets an
//! item cannot report a success. The job's status, the word "verified" and the gate all go by this account.

use std::collections::BTreeMap;
use std::sync::Mutex;

use crate::model::coverage::{Anomaly, Integrity};
use crate::model::error::{Cause, Error};
use crate::model::note::{Findings, Note};
use crate::model::omission::Omission;
use crate::model::refusal::Shortfall;
use crate::model::remark::Remark;
use crate::runtime::progress::lock;

#[derive(Default)]
pub struct Account(Mutex<Books>);

#[derive(Default)]
struct Books {
    ledgers_opened: u64,
    ledgers_closed: u64,
    findings: Findings,
    left_out: BTreeMap<Omission, u64>,
    /// `None` until something says what checked the content.
    integrity: Option<Integrity>,
    anomalies: Vec<Anomaly>,
}

/// What the gate may demand of an account. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standard {
    /// Everything is settled, and nothing failed.
    NoFailure,
    /// A checksum or a reading-back covered the content.
    Verified,
    /// The result holds all that the input did.
    Complete,
}

impl Account {
    /// Enters `items` numbered items.
    pub fn ledger(&self, items: usize) -> Ledger<'_> {
        lock(&self.0).ledgers_opened += 1;
        Ledger { account: self, settled: Mutex::new(vec![false; items]) }
    }

    /// For what is left out as soon as it is met.
    pub fn leave_out(&self, why: Omission, count: u64) {
        if count > 0 {
            *lock(&self.0).left_out.entry(why).or_default() += count;
        }
    }

    /// Says what checked one part of the job's content.
    pub fn add_integrity(&self, integrity: Integrity) {
        let mut books = lock(&self.0);
        books.integrity = Some(books.integrity.map_or(integrity, |so_far| so_far.and(integrity)));
    }

    /// Each is noted once, however often the input is read.
    pub fn add_anomaly(&self, anomaly: Anomaly) {
        let mut books = lock(&self.0);
        if !books.anomalies.contains(&anomaly) {
            books.anomalies.push(anomaly);
            books.findings.notes.push(Note::new(Remark::Anomaly(anomaly)));
        }
    }

    pub fn add_findings(&self, findings: Findings) {
        lock(&self.0).findings.extend(findings);
    }

    /// Takes over the account of one step of the job.
    pub fn merge(&self, step: &Self) {
        let step = std::mem::take(&mut *lock(&step.0));
        for (why, count) in step.left_out {
            self.leave_out(why, count);
        }
        if let Some(integrity) = step.integrity {
            self.add_integrity(integrity);
        }
        let mut books = lock(&self.0);
        books.ledgers_opened += step.ledgers_opened;
        books.ledgers_closed += step.ledgers_closed;
        books.anomalies.extend(step.anomalies);
        books.findings.extend(step.findings);
    }

    pub fn has_problems(&self) -> bool {
        !lock(&self.0).findings.problems.is_empty()
    }

    pub fn take_findings(&self) -> Findings {
        std::mem::take(&mut lock(&self.0).findings)
    }

    pub fn left_out(&self) -> Vec<(Omission, u64)> {
        lock(&self.0).left_out.iter().map(|(why, count)| (*why, *count)).collect()
    }

    /// Whether work was entered, and every ledger was closed.
    pub fn is_settled(&self) -> bool {
        let books = lock(&self.0);
        books.ledgers_closed > 0 && books.ledgers_closed == books.ledgers_opened
    }

    pub fn is_verified(&self) -> bool {
        let books = lock(&self.0);
        books.integrity == Some(Integrity::Checked) && !books.anomalies.iter().any(|anomaly| anomaly.may_hide_content())
    }

    /// What of the input is already known to be missing from the result.
    pub fn loss(&self) -> Option<Shortfall> {
        let books = lock(&self.0);
        if !books.findings.problems.is_empty() {
            return Some(Shortfall::Problems);
        }
        if let Some(why) = books.left_out.keys().find(|why| why.is_loss()) {
            return Some(Shortfall::LeftOut(*why));
        }
        books.anomalies.first().copied().map(Shortfall::Anomaly)
    }

    pub fn meets(&self, standard: Standard) -> Result<(), Shortfall> {
        if self.has_problems() || !self.is_settled() {
            return Err(Shortfall::Problems);
        }
        if let Some(loss) = self.loss().filter(|_| standard >= Standard::Complete) {
            return Err(loss);
        }
        if standard >= Standard::Verified && !self.is_verified() {
            return Err(Shortfall::Unverified);
        }
        Ok(())
    }
}

/// Numbered items of work. One that is dropped instead of closed keeps its job from being done.
#[must_use]
pub struct Ledger<'a> {
    account: &'a Account,
    settled: Mutex<Vec<bool>>,
}

impl Ledger<'_> {
    /// Enters more items, for a stream that shows its entries one by one.
    pub fn grow_to(&self, items: usize) {
        let mut settled = lock(&self.settled);
        let len = settled.len().max(items);
        settled.resize(len, false);
    }

    /// Whether the item was still open.
    fn settle(&self, item: usize) -> bool {
        lock(&self.settled).get_mut(item).is_some_and(|settled| !std::mem::replace(settled, true))
    }

    pub fn done(&self, item: usize) {
        self.settle(item);
    }

    pub fn left_out(&self, item: usize, why: Omission) {
        if self.settle(item) {
            self.account.leave_out(why, 1);
        }
    }

    pub fn failed(&self, item: usize, error: Error) {
        self.settle(item);
        lock(&self.account.0).findings.problems.push(error);
    }

    /// Ends the ledger after a failure that concerns all the items that are still open.
    pub fn abandon(self, error: Error) {
        let mut books = lock(&self.account.0);
        books.findings.problems.push(error);
        books.ledgers_closed += 1;
    }

    /// Every item that is still open becomes a problem, under the name that `name` gives it.
    pub fn close<N: AsRef<std::path::Path>>(self, name: impl Fn(usize) -> N) {
        let settled = std::mem::take(&mut *lock(&self.settled));
        let mut books = lock(&self.account.0);
        for item in (0..settled.len()).filter(|item| !settled[*item]) {
            books.findings.problems.push(Error::from(Cause::Unaccounted).about(name(item)));
        }
        books.ledgers_closed += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_one_item_done() -> Account {
        let account = Account::default();
        let ledger = account.ledger(1);
        ledger.done(0);
        ledger.close(|_| "a");
        account
    }

    #[test]
    fn a_forgotten_item_is_a_problem_with_its_name() {
        let account = Account::default();
        let ledger = account.ledger(3);
        ledger.done(0);
        ledger.done(0);
        ledger.left_out(2, Omission::Excluded);
        ledger.close(|item| ["a", "b", "c"][item]);
        assert_eq!(account.take_findings().problems, [Error::from(Cause::Unaccounted).about("b")]);
        assert_eq!(account.left_out(), [(Omission::Excluded, 1)]);
    }

    #[test]
    fn an_account_with_no_work_or_an_open_ledger_meets_no_standard() {
        assert_eq!(Account::default().meets(Standard::NoFailure), Err(Shortfall::Problems));
        let account = with_one_item_done();
        assert_eq!(account.meets(Standard::NoFailure), Ok(()));
        drop(account.ledger(0));
        assert_eq!(account.meets(Standard::NoFailure), Err(Shortfall::Problems));
    }

    #[test]
    fn each_standard_asks_for_more() {
        let account = with_one_item_done();
        assert_eq!(account.meets(Standard::Verified), Err(Shortfall::Unverified));
        account.add_integrity(Integrity::Checked);
        account.leave_out(Omission::Companion, 1);
        assert_eq!(account.meets(Standard::Complete), Ok(()));
        account.leave_out(Omission::OlderVersion, 1);
        assert_eq!(account.meets(Standard::Verified), Ok(()));
        assert_eq!(account.meets(Standard::Complete), Err(Shortfall::LeftOut(Omission::OlderVersion)));
        account.add_anomaly(Anomaly::BytesAfter);
        assert_eq!(account.meets(Standard::Verified), Err(Shortfall::Unverified));
    }
}
