//! 7z archives that other programs wrote: reading and changing them.
