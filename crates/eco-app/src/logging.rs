//! The log file that a user can attach to a bug report: Sylva's own records, panics, and the warnings of
//! wgpu and other libraries.
//!
//! Nothing is written until there is a record, and a log that cannot be written is no error.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use log::LevelFilter;

/// A log that would outgrow this replaces the previous one, so the two together stay within twice as much.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// Longer messages are cut, since an error may quote its input.
const MAX_MESSAGE_CHARS: usize = 4000;

/// The log in the user's folder `home`.
pub fn path(home: &Path) -> PathBuf {
    home.join("sylva.log")
}

/// Sends this process's records and panics to the log in `home`.
pub fn init(home: &Path) {
    _ = dispatch(home).apply();
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        log::error!("{panic}");
        print_panic(panic);
    }));
}

fn dispatch(home: &Path) -> fern::Dispatch {
    let file = Mutex::new(LogFile { path: path(home), has_header: false });
    let output = fern::Output::call(move |record| {
        let line = format_line(record.level(), record.target(), &record.args().to_string());
        _ = file.lock().unwrap_or_else(PoisonError::into_inner).append(&line);
    });
    fern::Dispatch::new().level(LevelFilter::Warn).level_for("sylva", LevelFilter::Info).chain(output)
}

fn format_line(level: log::Level, target: &str, message: &str) -> String {
    let time = humantime::format_rfc3339_seconds(SystemTime::now().max(SystemTime::UNIX_EPOCH));
    format!("{time} [{}] {level} {target}: {message:.MAX_MESSAGE_CHARS$}\n", std::process::id())
}

/// Opened anew for each record, since another Sylva process may have rotated it.
struct LogFile {
    path: PathBuf,
    /// Whether this process has written its version to the current file.
    has_header: bool,
}

impl LogFile {
    fn append(&mut self, line: &str) -> std::io::Result<()> {
        let version = format!(
            "Sylva {} on {} {}",
            env!("CARGO_PKG_VERSION"),
            std::env::consts::OS,
            std::env::consts::ARCH
        );
        let with_header = format_line(log::Level::Info, "sylva", &version) + line;
        match fs::metadata(&self.path) {
            Ok(file) if file.len() + with_header.len() as u64 <= MAX_FILE_BYTES => {}
            Ok(_) => {
                fs::rename(&self.path, self.path.with_extension("old.log"))?;
                self.has_header = false;
            }
            Err(_) => {
                self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
                self.has_header = false;
            }
        }
        let text = if self.has_header { line } else { &with_header };
        File::options().create(true).append(true).open(&self.path)?.write_all(text.as_bytes())?;
        self.has_header = true;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use log::{Level, Log, Record};

    use super::*;

    fn record(logger: &dyn Log, level: Level, target: &str, message: &str) {
        logger.log(&Record::builder().level(level).target(target).args(format_args!("{message}")).build());
    }

    /// The only test that installs the global logger.
    #[test]
    fn the_log_has_the_version_the_adapter_warnings_and_panics() {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path().join("home");
        init(&home);
        crate::work::shared_renderer::SharedRenderer::default().with(|_| Ok(())).unwrap();
        log::warn!(target: "wgpu_hal::vulkan", "a driver's warning");
        log::info!(target: "wgpu_core", "routine detail");
        std::thread::spawn(|| panic!("a deliberate panic")).join().unwrap_err();
        log::set_max_level(LevelFilter::Off);

        let text = fs::read_to_string(path(&home)).unwrap();
        let version = concat!("Sylva ", env!("CARGO_PKG_VERSION"));
        for expected in [
            version,
            "adapter: ",
            "WARN wgpu_hal::vulkan: a driver's warning",
            "logging.rs:",
            "a deliberate panic",
        ] {
            assert!(text.contains(expected), "no `{expected}` in {text}");
        }
        assert!(!text.contains("routine detail"), "{text}");
    }

    #[test]
    fn the_log_is_bounded_and_keeps_the_newest_records() {
        let home = tempfile::tempdir().unwrap();
        let (_, logger) = dispatch(home.path()).into_log();
        for number in 0..1000 {
            record(&*logger, Level::Error, "sylva", &format!("record {number} {}", "é".repeat(5000)));
        }
        let sizes: Vec<u64> =
            home.path().read_dir().unwrap().map(|file| file.unwrap().metadata().unwrap().len()).collect();
        assert_eq!(sizes.len(), 2);
        assert!(sizes.iter().all(|&size| size <= MAX_FILE_BYTES), "{sizes:?}");
        let text = fs::read_to_string(path(home.path())).unwrap();
        assert!(text.lines().next().unwrap().contains(env!("CARGO_PKG_VERSION")));
        assert!(text.lines().last().unwrap().contains("record 999 "));
    }

    #[test]
    fn logging_skips_an_unwritable_folder_and_resumes_later() {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path().join("home");
        fs::write(&home, "a file is in the way").unwrap();
        let (_, logger) = dispatch(&home).into_log();
        record(&*logger, Level::Error, "sylva", "lost");
        fs::remove_file(&home).unwrap();
        record(&*logger, Level::Error, "sylva", "kept");
        let text = fs::read_to_string(path(&home)).unwrap();
        assert_eq!(text.lines().count(), 2, "{text}");
        assert!(text.ends_with("kept\n"), "{text}");
    }
}
