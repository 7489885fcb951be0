//! Asks Linux for huge pages under the big tables.
//!
//! Probes of a table of gigabytes otherwise miss the TLB every time, and filling it takes a page
//! fault every 4 KiB. The standard library has no safe call for this; `docs/performance.md` has
//! the measured gain.

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub(super) fn advise<T>(vector: &Vec<T>) {
    const PAGE: usize = 4096;
    let bytes = vector.capacity() * size_of::<T>();
    if bytes >= 4 << 20 {
        let start = vector.as_ptr().cast::<libc::c_void>().cast_mut();
        // SAFETY: this advice changes no contents and no permissions, and the range is the
        // vector's own pages. If it is refused, the pages stay small.
        unsafe {
            libc::madvise(
                start.map_addr(|address| address / PAGE * PAGE),
                bytes + start.addr() % PAGE,
                libc::MADV_HUGEPAGE,
            )
        };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn advise<T>(_: &Vec<T>) {}
