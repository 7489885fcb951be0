//! How much memory the process has, and may have.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

/// The address space that a thread's stack and allocator arena can claim.
const THREAD_ADDRESS_SPACE: u64 = 256 << 20;

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub resident: u64,
    pub address_space: u64,
}

pub(super) fn usage() -> Usage {
    let measured = memory_stats::memory_stats();
    measured.map_or_else(Usage::default, |stats| Usage {
        resident: stats.physical_mem as u64,
        address_space: stats.virtual_mem as u64,
    })
}

/// Nine tenths of what the machine and every enclosing container have left.
pub(super) fn default_limit() -> u64 {
    static LIMIT: OnceLock<u64> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
        let free = machine.into_iter().chain(cgroup_headroom()).min();
        free.map_or(u64::MAX, |free| (free + usage().resident) / 10 * 9)
    })
}

/// The tighter of `ulimit -v` and `ulimit -d`.
pub(super) fn address_space_limit() -> Option<u64> {
    static LIMIT: OnceLock<Option<u64>> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let limits = fs::read_to_string("/proc/self/limits").ok()?;
        let soft_limit = |line: &str| {
            let rest = line.strip_prefix("Max address space").or(line.strip_prefix("Max data size"))?;
            rest.split_whitespace().next()?.parse().ok()
        };
        limits.lines().filter_map(soft_limit).min()
    })
}

/// `wanted` threads, or as many as leave room to search in under `ulimit -v`.
pub(crate) fn threads_that_fit(wanted: usize) -> usize {
    address_space_limit().map_or(wanted, |limit| wanted.min((limit / (3 * THREAD_ADDRESS_SPACE / 2)).max(1) as usize))
}

/// The least room under any control group above this process. Slurm nests its jobs' groups.
fn cgroup_headroom() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let in_hierarchy = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit_file, used_field) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max", "anon "),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "),
            _ => return None,
        };
        let headroom = |group: &Path| {
            let read = |file: &str| fs::read_to_string(Path::new(root).join(group).join(file)).ok();
            let limit: u64 = read(limit_file)?.trim().parse().ok()?;
            let stat = read("memory.stat").unwrap_or_default();
            let used = stat.lines().find_map(|line| line.strip_prefix(used_field)?.parse().ok());
            Some(limit.saturating_sub(used.unwrap_or(0)))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(headroom).min()
    };
    groups.lines().filter_map(in_hierarchy).min()
}
