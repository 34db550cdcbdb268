//! Raw binary grids with a `.hdr` file beside them: ESRI's `.bil` and `.flt`, and ENVI's.

use std::collections::BTreeMap;

use eco_core::terrain::Heightfield;
use glam::DVec2;

use super::map_unit::MapUnit;
use super::prj;
use super::raster::{Raster, Transform};
use crate::message::{ElevationError, ElevationNote, ParseError};
use crate::text::NumberParser;

pub(super) const EXTENSIONS: [&str; 4] = ["bil", "bsq", "bip", "flt"];

#[derive(Clone, Copy, PartialEq)]
enum SampleType {
    Unsigned,
    Signed,
    Float,
}

/// Each value with its line, by its key in lower case.
struct Header(BTreeMap<String, (String, usize)>);

/// How the first band's samples lie in the file.
pub(super) struct Layout {
    rows: usize,
    sample_type: SampleType,
    sample_bytes: usize,
    is_big_endian: bool,
    /// The bytes before the first sample, from one sample to the next, and from one row to the next.
    start: usize,
    column_stride: usize,
    row_stride: usize,
    /// All but the values.
    raster: Raster,
}

impl Header {
    /// ESRI's lines are `key value`. ENVI's are `key = value`, where a value in braces may go on for lines.
    fn parse(text: &str) -> Self {
        let mut entries = BTreeMap::new();
        let mut lines = (1..).zip(text.lines());
        while let Some((number, line)) = lines.next() {
            let Some((key, value)) = line.split_once('=').or(line.trim().split_once(char::is_whitespace))
            else {
                continue;
            };
            let mut value = value.trim().to_owned();
            while value.starts_with('{') && !value.ends_with('}') {
                let Some((_, more)) = lines.next() else { break };
                value += more.trim();
            }
            entries
                .insert(key.trim().to_lowercase(), (value.trim_matches(['{', '}', ' ']).to_owned(), number));
        }
        Self(entries)
    }

    fn entry(&self, keys: &[&str]) -> Option<&(String, usize)> {
        keys.iter().find_map(|&key| self.0.get(key))
    }

    fn word(&self, keys: &[&str]) -> String {
        self.entry(keys).map(|(value, _)| value.to_lowercase()).unwrap_or_default()
    }

    fn number(&self, keys: &[&str]) -> Result<Option<f64>, ParseError> {
        let parse = |(value, line): &(String, usize)| {
            NumberParser::default().parse(value.split_whitespace().next().unwrap_or_default(), *line)
        };
        self.entry(keys).map(parse).transpose()
    }

    /// A whole number from `min` up.
    fn count(&self, keys: &[&str], min: u32) -> Result<Option<usize>, ParseError> {
        match self.number(keys)? {
            Some(value)
                if value.fract() != 0.0 || !(f64::from(min)..=f64::from(u32::MAX)).contains(&value) =>
            {
                let error =
                    ElevationError::InvalidHeaderValue { key: keys[0].to_owned(), value, integer: true };
                Err(ParseError::at(self.entry(keys).map_or(1, |entry| entry.1), error))
            }
            value => Ok(value.map(|value| value as usize)),
        }
    }

    fn required(&self, keys: &[&str]) -> Result<usize, ParseError> {
        self.count(keys, 1)?
            .ok_or_else(|| ParseError::new(ElevationError::MissingHeaderKey { key: keys[0].to_owned() }))
    }

    fn esri_transform(&self, rows: usize) -> Result<Option<Transform>, ParseError> {
        let (Some(across), Some(down)) =
            (self.number(&["xdim", "cellsize"])?, self.number(&["ydim", "cellsize"])?)
        else {
            return Ok(None);
        };
        let height = down * rows as f64;
        let west =
            self.number(&["ulxmap", "xllcenter"])?.map(|x| x - across / 2.0).or(self.number(&["xllcorner"])?);
        let south = self.number(&["yllcenter"])?.map(|y| y - down / 2.0).or(self.number(&["yllcorner"])?);
        let north = self.number(&["ulymap"])?.map(|y| y + down / 2.0).or(south.map(|south| south + height));
        Ok(Transform::north_up(
            DVec2::new(west.unwrap_or(0.0), north.unwrap_or(height)),
            DVec2::new(across, down),
        )
        .if_valid())
    }

    /// `map info` is a projection, a reference pixel from 1, its coordinates, the cell's size, and perhaps a zone.
    fn apply_envi_map(&self, raster: &mut Raster) -> Result<(), ParseError> {
        let info = self.word(&["map info"]);
        let parts: Vec<&str> = info.split(',').map(str::trim).collect();
        let numbers: Vec<f64> = parts.iter().skip(1).map_while(|part| part.parse().ok()).collect();
        let [column, row, x, y, across, down, ..] = numbers[..] else { return Ok(()) };
        if parts
            .iter()
            .filter_map(|part| part.strip_prefix("rotation="))
            .any(|angle| angle.parse() != Ok(0.0))
        {
            return Err(ParseError::new(ElevationError::RotatedGrid));
        }
        let north_west = DVec2::new(x - (column - 1.0) * across, y + (row - 1.0) * down);
        raster.transform = Transform::north_up(north_west, DVec2::new(across, down)).if_valid();
        if info.starts_with("geographic") {
            raster.map_unit = MapUnit::Degrees;
        } else if let Some(zone) = numbers.get(6).filter(|_| parts[0] == "utm") {
            let south = if parts.contains(&"south") { "+south" } else { "" };
            prj::apply(&format!("+proj=utm +zone={zone} {south} +ellps=WGS84"), raster);
        }
        if let Some((system, _)) = self.entry(&["coordinate system string"]) {
            prj::apply(system, raster);
        }
        Ok(())
    }
}

impl Layout {
    /// Reads the header of a file of `file_bytes`, whose extension is `kind`.
    pub fn parse(text: &str, kind: &str, file_bytes: usize) -> Result<Self, ParseError> {
        let header = Header::parse(text);
        let columns = header.required(&["ncols", "samples"])?;
        let rows = header.required(&["nrows", "lines"])?;
        Heightfield::check_size(columns, rows)?;
        let bands = header.count(&["nbands", "bands"], 1)?.unwrap_or(1);
        let start = header.count(&["skipbytes", "header offset"], 0)?.unwrap_or(0);
        let nodata = header.number(&["nodata", "nodata_value", "data ignore value"])?;
        let mut raster = Raster {
            columns,
            nodata: nodata.map(|value| value as f32),
            transform: header.esri_transform(rows)?,
            ..Raster::default()
        };
        header.apply_envi_map(&mut raster)?;
        raster.notes.extend((bands > 1).then_some(ElevationNote::SeveralBands));

        let pixel_type = header.word(&["pixeltype"]);
        let bits_by_size = if kind == "flt" {
            32
        } else {
            8 * (file_bytes.saturating_sub(start) / (columns * rows * bands))
        };
        let esri_bits = header.count(&["nbits"], 1)?.unwrap_or(bits_by_size);
        let (sample_type, bits) = match header.count(&["data type"], 1)? {
            Some(1) => (SampleType::Unsigned, 8),
            Some(2) => (SampleType::Signed, 16),
            Some(3) => (SampleType::Signed, 32),
            Some(4) => (SampleType::Float, 32),
            Some(5) => (SampleType::Float, 64),
            Some(12) => (SampleType::Unsigned, 16),
            Some(13) => (SampleType::Unsigned, 32),
            Some(_) => (SampleType::Float, 0),
            None if pixel_type.starts_with("float") || (pixel_type.is_empty() && kind == "flt") => {
                (SampleType::Float, esri_bits)
            }
            // Old headers name no type, and no land is high enough to need the top bit.
            None if pixel_type.starts_with("signed") || (pixel_type.is_empty() && esri_bits > 8) => {
                (SampleType::Signed, esri_bits)
            }
            None => (SampleType::Unsigned, esri_bits),
        };
        if !matches!(
            (sample_type, bits),
            (SampleType::Float, 32 | 64) | (SampleType::Signed | SampleType::Unsigned, 8 | 16 | 32)
        ) {
            return Err(ParseError::new(ElevationError::UnsupportedSamples));
        }

        let sample_bytes = bits / 8;
        let band_row = header.count(&["bandrowbytes"], 1)?.unwrap_or(0).max(columns * sample_bytes);
        let whole_row = header.count(&["totalrowbytes"], 1)?.unwrap_or(0).max(band_row.saturating_mul(bands));
        let interleave = Some(header.word(&["layout", "interleave"]))
            .filter(|word| !word.is_empty())
            .unwrap_or(kind.to_owned());
        let order = header.word(&["byteorder", "byte order"]);
        Ok(Self {
            rows,
            sample_type,
            sample_bytes,
            is_big_endian: order.starts_with(['m', '1']) || (order.is_empty() && kind != "flt"),
            start,
            column_stride: if interleave == "bip" { sample_bytes * bands } else { sample_bytes },
            row_stride: if interleave == "bsq" { band_row } else { whole_row },
            raster,
        })
    }

    fn decode(&self, sample: &[u8]) -> f32 {
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if self.is_big_endian {
            sample.iter().fold(0, append)
        } else {
            sample.iter().rev().fold(0, append)
        };
        let unused_bits = 64 - 8 * sample.len();
        match self.sample_type {
            SampleType::Unsigned => word as f32,
            SampleType::Signed => ((word << unused_bits) as i64 >> unused_bits) as f32,
            SampleType::Float if sample.len() == 4 => f32::from_bits(word as u32),
            SampleType::Float => f64::from_bits(word) as f32,
        }
    }

    pub fn read(self, bytes: &[u8]) -> Result<Raster, ParseError> {
        let columns = self.raster.columns;
        let last_row = self.row_stride.saturating_mul(self.rows - 1).saturating_add(self.start);
        let expected = last_row.saturating_add(self.column_stride * (columns - 1) + self.sample_bytes);
        if bytes.len() < expected {
            return Err(ParseError::new(ElevationError::TooFewBytes { bytes: bytes.len(), expected }));
        }
        let starts = (0..self.rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let starts =
            starts.map(|(row, column)| self.start + row * self.row_stride + column * self.column_stride);
        let values = starts.map(|start| self.decode(&bytes[start..start + self.sample_bytes])).collect();
        Ok(Raster { values, ..self.raster })
    }
}
