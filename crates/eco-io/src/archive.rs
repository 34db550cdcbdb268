//! Zip and gzip, unpacked in memory. The unpacked size is checked before the memory is taken.

use std::io::{self, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use crate::message::{FileError, ParseError};

const MAX_MEMBERS: usize = 10_000;

/// How many more bytes may be unpacked from a file and the archives inside it.
pub(crate) struct Budget {
    limit_bytes: u64,
    used_bytes: u64,
}

impl Budget {
    pub fn new(limit_bytes: u64) -> Self {
        Self { limit_bytes, used_bytes: 0 }
    }

    fn remaining(&self) -> u64 {
        self.limit_bytes.saturating_sub(self.used_bytes)
    }

    pub fn spend(&mut self, bytes: u64) -> Result<(), ParseError> {
        self.used_bytes = self.used_bytes.saturating_add(bytes);
        if self.used_bytes > self.limit_bytes {
            return Err(ParseError::new(FileError::UnpacksTooLarge { limit_bytes: self.limit_bytes }));
        }
        Ok(())
    }
}

fn damaged(error: impl ToString) -> ParseError {
    ParseError::new(FileError::DamagedArchive { detail: error.to_string() })
}

/// A gzip file states its size only modulo 4 GiB and need not be truthful, so it is first inflated to count it.
pub(crate) fn gunzip(bytes: &[u8], budget: &mut Budget) -> Result<Vec<u8>, ParseError> {
    let mut counted = MultiGzDecoder::new(bytes).take(budget.remaining() + 1);
    let size =
        io::copy(&mut counted, &mut io::BufWriter::with_capacity(1 << 18, io::sink())).map_err(damaged)?;
    budget.spend(size)?;
    let mut contents = Vec::with_capacity(size as usize);
    MultiGzDecoder::new(bytes).read_to_end(&mut contents).map_err(damaged)?;
    Ok(contents)
}

/// The names of the files in a zip archive. Folders, hidden files and macOS's resource forks are left out.
pub(crate) fn zip_names(bytes: &[u8]) -> Result<Vec<String>, ParseError> {
    let archive = open_zip(bytes)?;
    let names =
        (0..archive.len()).filter_map(|index| Some(archive.name_for_index(index)?.ok()?.into_owned()));
    Ok(names.filter(|name| is_visible_file(name)).collect())
}

fn is_visible_file(name: &str) -> bool {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    !(file_name.is_empty() || file_name.starts_with('.') || name.starts_with("__MACOSX"))
}

fn open_zip(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>, ParseError> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_MEMBERS {
        return Err(ParseError::new(FileError::TooManyFiles { limit: MAX_MEMBERS }));
    }
    Ok(archive)
}

/// The name and contents of each file in a zip archive that `is_wanted`.
pub(crate) fn unzip(
    bytes: &[u8],
    budget: &mut Budget,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<(String, Vec<u8>)>, ParseError> {
    let mut archive = open_zip(bytes)?;
    let mut wanted = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index).map_err(damaged)?;
        let name = member.name().map_err(damaged)?.into_owned();
        if is_wanted(&name) {
            budget.spend(member.size())?;
            wanted.push((index, name, member.size()));
        }
    }
    let unpack = |(index, name, size): (usize, String, u64)| {
        let mut contents = Vec::with_capacity(size as usize + 1);
        archive
            .by_index(index)
            .map_err(damaged)?
            .take(size + 1)
            .read_to_end(&mut contents)
            .map_err(damaged)?;
        if contents.len() as u64 > size {
            return Err(ParseError::new(FileError::UnpacksPastItsSize));
        }
        Ok((name, contents))
    };
    wanted.into_iter().map(unpack).collect()
}
