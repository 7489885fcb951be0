//! How much memory the process has, and may have.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

use super::Limit;
use crate::error::{Error, Result};

/// Room for the stack to grow, for reading a problem, and for what is allocated between two looks at the memory.
const LEAST_FREE_ADDRESS_SPACE: u64 = 24 << 20;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub resident: u64,
    pub address_space: u64,
}

pub fn usage() -> Usage {
    let measured = memory_stats::memory_stats();
    measured.map_or_else(Usage::default, |stats| Usage {
        resident: stats.physical_mem as u64,
        address_space: stats.virtual_mem as u64,
    })
}

/// Nine tenths of what the machine and every enclosing container have left.
pub fn default_limit() -> u64 {
    static LIMIT: OnceLock<u64> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let free = machine.into_iter().chain(cgroup_headroom(&groups, Path::new("/sys/fs/cgroup"))).min();
        free.map_or(u64::MAX, |free| (free + usage().resident) / 10 * 9)
    })
}

/// The tighter of `ulimit -v` and `ulimit -d`.
pub fn address_space_limit() -> Option<u64> {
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

/// Fails if `ulimit -v` leaves too little even to stop at the memory limit in good order.
pub fn check_room_to_start() -> Result<()> {
    let Some(limit) = address_space_limit() else { return Ok(()) };
    let needed = usage().address_space + LEAST_FREE_ADDRESS_SPACE;
    if needed <= limit {
        return Ok(());
    }
    let error = Error::new(format!("the memory limit of {} KiB leaves no room to work in", limit >> 10));
    let fix = format!("raise `ulimit -v` and `ulimit -d` to at least {}", needed.next_multiple_of(1 << 20) >> 10);
    Err(error.fix(fix).with_limit(Some(Limit::Memory)))
}

/// The least room under any control group above this process. Slurm nests its jobs' groups.
fn cgroup_headroom(groups: &str, mount: &Path) -> Option<u64> {
    let in_hierarchy = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        // Past `memory.high` a process is not killed, but throttled until it all but stops.
        let (root, limit_files, used_field): (_, &[&str], _) = match controllers {
            "" => ("", &["memory.max", "memory.high"], "anon "),
            "memory" => ("memory", &["memory.limit_in_bytes"], "total_rss "),
            _ => return None,
        };
        let headroom = |group: &Path| {
            let read = |file: &str| fs::read_to_string(mount.join(root).join(group).join(file)).ok();
            let limit: u64 = limit_files.iter().filter_map(|file| read(file)?.trim().parse().ok()).min()?;
            let stat = read("memory.stat").unwrap_or_default();
            let used = stat.lines().find_map(|line| line.strip_prefix(used_field)?.parse().ok());
            Some(limit.saturating_sub(used.unwrap_or(0)))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(headroom).min()
    };
    groups.lines().filter_map(in_hierarchy).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_hard_or_soft_limit_of_any_enclosing_group_counts() {
        let mount = tempfile::tempdir().unwrap();
        fs::create_dir_all(mount.path().join("job/step")).unwrap();
        let headroom_after = |file: &str, contents: &str| {
            fs::write(mount.path().join(file), contents).unwrap();
            cgroup_headroom("0::/job/step\n", mount.path())
        };
        assert_eq!(headroom_after("job/step/memory.max", "max\n"), None);
        assert_eq!(headroom_after("job/memory.max", "9000\n"), Some(9000));
        assert_eq!(headroom_after("job/step/memory.high", "5000\n"), Some(5000));
        assert_eq!(headroom_after("job/memory.stat", "anon 7000\nfile 1000\n"), Some(2000));
    }
}
