//! The framing of compressed streams, against their specifications and the programs that write them.
