//! Atomic writes: a temporary file is synced and then renamed, so a failure leaves the old file whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::Error;
use crate::message::WriteError;

/// Replaces the file at `path` with `bytes` in one step, making its folder if need be.
#[doc(hidden)]
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write(path, |out| out.write_all(bytes))
}

pub(crate) fn write(
    path: &Path,
    write_contents: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), Error> {
    if fs::metadata(path).is_ok_and(|old| old.is_file() && old.permissions().readonly()) {
        return Err(Error::new(path, WriteError::ReadOnly));
    }
    replace(path, write_contents).map_err(|error| Error::writing(path, error))
}

fn replace(
    path: &Path,
    write_contents: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    let write_contents = |file: &File| {
        let mut out = BufWriter::new(file);
        write_contents(&mut out).and_then(|()| out.flush())
    };
    let old = fs::metadata(path).ok();
    // A pipe or a device cannot be replaced, only written to; a folder fails here with its own message.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write_contents(&File::options().write(true).open(path)?);
    }

    // Through a link, it is the file linked to that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let temporary = tempfile::Builder::new()
        .prefix(".sylva-")
        .make_in(folder, |temporary| File::create_new(temporary))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    write_contents(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map(drop).map_err(|error| error.error)
}
