//! What a running job has around it: threads, progress, cancel and pause, and its account.

pub mod account;
pub mod ahead;
pub mod parallel;
pub mod process;
pub mod progress;
pub mod task;
pub mod vectors;
