//! Random changes to archives that other programs wrote. All that is untouched must stay byte for byte.
