//! Two hints to the hardware, for tables far larger than its caches. Neither can change a result.
//!
//! This is the crate's only `unsafe`: the standard library has no safe form of either.
//! `docs/performance.md` has the measured gains.
#![allow(unsafe_code)]

/// Asks for huge pages. Otherwise every probe of a large table also misses the TLB, and filling
/// it takes a page fault every 4 KiB.
#[cfg(target_os = "linux")]
pub(super) fn use_huge_pages<T>(vector: &Vec<T>) {
    const PAGE: usize = 4096;
    // The allocator's own padding must get the advice too, or it can no longer grow the block in place.
    const PADDING: usize = 16;
    let bytes = vector.capacity() * size_of::<T>();
    if bytes >= 4 << 20 {
        let start = vector.as_ptr().cast::<libc::c_void>().cast_mut();
        let (first_page, length) =
            (start.map_addr(|address| address / PAGE * PAGE), start.addr() % PAGE + bytes + PADDING);
        // SAFETY: this advice changes no contents and no permissions. If it is refused, the pages
        // stay small.
        unsafe { libc::madvise(first_page, length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn use_huge_pages<T>(_: &Vec<T>) {}

/// Starts to load the item, if there is one, and does not wait for it.
#[inline]
pub(super) fn prefetch<T>(item: Option<&T>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(item) = item {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch neither faults nor writes.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}
