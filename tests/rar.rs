//! rar archives, against the format’s technical note.
