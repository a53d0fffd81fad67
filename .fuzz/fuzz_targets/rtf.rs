//! The HTML or plain text that Outlook wraps in RTF.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::rtf(bytes));
