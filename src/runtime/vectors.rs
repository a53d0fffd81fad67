//! Runs plain loops with the widest vector instructions that the processor has.
#![allow(unsafe_code)]

/// `None`, with the work not done, where they hold fewer than 256 bits. Only code that is inlined into `work` gains,
/// so mark it and what it calls `#[inline(always)]`.
pub fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> Option<T> {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the feature.
            return Some(unsafe { with_avx512(work) });
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the feature.
            return Some(unsafe { with_avx2(work) });
        }
    }
    drop(work);
    None
}
