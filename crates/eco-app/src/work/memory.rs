//! How much memory a forest may take. Linux grants more than it has, and then kills the process without a word.

use std::path::Path;
use std::sync::LazyLock;

/// The rest is left to the terrain, the renderer and other programs.
const FOREST_SHARE: f64 = 0.8;

/// The least of the machine's memory and the limits of the process's control groups, under a file system's `root`.
fn system_bytes(root: &Path) -> Option<u64> {
    let read = |path: &Path| std::fs::read_to_string(root.join(path)).unwrap_or_default();
    let kilobytes =
        |line: &str| line.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse::<u64>().ok();
    let machine = read("proc/meminfo".as_ref()).lines().find_map(kilobytes).map(|kilobytes| kilobytes << 10);
    let mut limits = Vec::from_iter(machine);
    for line in read("proc/self/cgroup".as_ref()).lines() {
        let (folder, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.extend(read(&Path::new(folder).join(group).join(file)).trim().parse::<u64>());
        }
    }
    limits.into_iter().min()
}

/// The most that one forest's year may take, where the system tells. It is the same for the life of the process.
pub fn limit_bytes() -> Option<usize> {
    static BYTES: LazyLock<Option<u64>> = LazyLock::new(|| system_bytes(Path::new("/")));
    BYTES.map(|bytes| (FOREST_SHARE * bytes as f64) as usize)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_least_of_the_machine_and_its_control_groups_is_taken() {
        let root = tempfile::tempdir().unwrap();
        let write =
            |path: &str, text: &str| eco_io::write_bytes(&root.path().join(path), text.as_bytes()).unwrap();
        assert_eq!(super::system_bytes(root.path()), None);
        write("proc/meminfo", "MemTotal:        8000 kB\nMemFree: 1 kB\n");
        write("proc/self/cgroup", "0::/outer/inner\n");
        write("sys/fs/cgroup/outer/inner/memory.max", "max\n");
        assert_eq!(super::system_bytes(root.path()), Some(8_192_000));
        write("sys/fs/cgroup/outer/memory.max", "3000000\n");
        assert_eq!(super::system_bytes(root.path()), Some(3_000_000));
    }
}
