//! Order, pause and cancel.

use std::time::Duration;

use super::*;
use crate::jobs::{Queue, State, Status};
use crate::runtime::progress::fault::Fault;
use crate::testing::write_file;

const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn a_paused_job_waits_lets_others_pass_and_goes_on_or_is_cancelled() {
    let root = scratch();
    let queue = Queue::new(|| {});
    write_file(&root.path().join("a.txt"), "text");
    let submit = |name: &str, control: Control| {
        queue.submit(creation(root.path().join("a.txt"), saving(&root.path().join(name))), task(&control))
    };
    let paused = || {
        let control = Control::default();
        control.set_paused(true);
        control
    };
    let resumed = submit("resumed.zip", paused());
    let cancelled = submit("cancelled.zip", paused());
    let panicking = submit("panicking.zip", Control::with_fault(2, Fault::Panic));
    let passing = submit("passing.zip", Control::default());
    assert_eq!(panicking.wait(PATIENCE).unwrap().status, Status::Failed);
    assert_eq!(passing.wait(PATIENCE).unwrap().status, Status::Done);
    assert!(matches!(resumed.state(), State::Running) && !root.path().join("resumed.zip").exists());
    resumed.control.set_paused(false);
    cancelled.control.cancel();
    assert_eq!(resumed.wait(PATIENCE).unwrap().status, Status::Done);
    assert_eq!(cancelled.wait(PATIENCE).unwrap().status, Status::Cancelled);
    assert_eq!(
        crate::testing::files_in(root.path()).into_keys().collect::<Vec<_>>(),
        ["a.txt", "passing.zip", "resumed.zip"]
    );
}
