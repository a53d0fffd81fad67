//! zip archives that other programs wrote: reading and changing them.
