//! Joins adjacent tiles into one raster.

use std::path::{Path, PathBuf};

use eco_core::terrain::Heightfield;
use glam::DVec2;

use super::raster::{Raster, Transform};
use super::{geo_keys, units};
use crate::Error;
use crate::message::{ElevationError, ElevationNote};

/// A tile's cells may be this far, in cells, from the lattice of the first tile's.
const MAX_OFFSET_CELLS: f64 = 0.1;

/// Tiles may share a margin. Where they share over half of one and differ by more than this, they are different layers.
const MAX_MEAN_DIFFERENCE: f64 = 0.01;

#[derive(Default)]
pub(super) struct Mosaic {
    tiles: Vec<(PathBuf, Raster)>,
    cells: usize,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Mosaic {
    /// Adds a normalised raster.
    pub fn add(&mut self, path: &Path, raster: Raster) -> Result<(), Error> {
        self.cells += raster.values.len();
        if self.cells > Heightfield::MAX_CELLS {
            return Err(Error::new(path, ElevationError::TooManyTiles { limit: Heightfield::MAX_CELLS }));
        }
        self.tiles.push((path.to_owned(), raster));
        Ok(())
    }

    /// The column and row of each tile's first cell, counted from the first tile's.
    fn offsets(&self) -> Result<Vec<DVec2>, Error> {
        let placed = |(path, tile): &(PathBuf, Raster)| {
            tile.transform.ok_or_else(|| Error::new(path, ElevationError::UnplacedTile))
        };
        let first = placed(&self.tiles[0])?;
        let first_system = self.tiles.iter().find_map(|(_, tile)| geo_keys::proj_string(&tile.keys));
        let offset = |entry: &(PathBuf, Raster)| {
            let (path, tile) = entry;
            let other = || name_of(&self.tiles[0].0);
            let Transform { origin, step } = placed(entry)?;
            let offset = (origin - first.origin) / first.step;
            let drift = (step / first.step - 1.0).abs() * tile.cells();
            if geo_keys::proj_string(&tile.keys).is_some_and(|system| Some(system) != first_system) {
                Err(Error::new(path, ElevationError::TileInAnotherSystem { other: other() }))
            } else if drift.max((offset - offset.round()).abs()).max_element() < MAX_OFFSET_CELLS {
                Ok(offset.round())
            } else {
                Err(Error::new(path, ElevationError::MisalignedTile { other: other() }))
            }
        };
        self.tiles.iter().map(offset).collect()
    }

    /// `path` is what the user opened.
    pub fn join(mut self, path: &Path) -> Result<Raster, Error> {
        if self.tiles.len() <= 1 {
            let (tile_path, mut raster) =
                self.tiles.pop().ok_or_else(|| Error::new(path, ElevationError::NoRasterInside))?;
            raster
                .notes
                .extend((tile_path != path).then(|| ElevationNote::MemberRead { name: name_of(&tile_path) }));
            return Ok(raster);
        }
        let offsets = self.offsets()?;
        let low = offsets.iter().copied().fold(DVec2::MAX, DVec2::min);
        let high = offsets
            .iter()
            .zip(&self.tiles)
            .map(|(offset, (_, tile))| offset + tile.cells())
            .fold(DVec2::MIN, DVec2::max);
        let [columns, rows] = (high - low).to_array().map(|cells| cells as usize);
        if Heightfield::check_size(columns, rows).is_err() {
            return Err(Error::new(path, ElevationError::TilesFarApart { columns, rows }));
        }

        let count = self.tiles.len();
        let first = &self.tiles[0].1;
        let mut joined = Raster {
            columns,
            values: vec![f32::NAN; columns * rows],
            transform: first
                .transform
                .map(|first| Transform { origin: first.origin + low * first.step, ..first }),
            keys: self
                .tiles
                .iter()
                .map(|(_, tile)| &tile.keys)
                .find(|keys| geo_keys::has_system(keys))
                .cloned()
                .unwrap_or_default(),
            map_unit: first.map_unit,
            height_unit_m: self.tiles.iter().find_map(|(_, tile)| tile.height_unit_m),
            is_greyscale: first.is_greyscale,
            notes: vec![ElevationNote::TilesJoined { count }],
            ..Raster::default()
        };
        for ((tile_path, mut tile), offset) in self.tiles.into_iter().zip(offsets) {
            units::mask_undeclared_nodata(&mut tile);
            let corner = (offset.y - low.y) as usize * columns + (offset.x - low.x) as usize;
            if !paste(&tile, &mut joined, corner) {
                return Err(Error::new(&tile_path, ElevationError::ConflictingTile));
            }
            for note in tile.notes {
                if !joined.notes.contains(&note) {
                    joined.notes.push(note);
                }
            }
        }
        if self.cells < columns * rows {
            joined.notes.push(ElevationNote::TilesLeaveGaps {
                share: 1.0 - self.cells as f64 / (columns * rows) as f64,
            });
        }
        Ok(joined)
    }
}

/// Fills the gaps of `joined` from a tile whose first cell is at `corner`. False if the tile is another layer of
/// ground that is already covered.
fn paste(tile: &Raster, joined: &mut Raster, corner: usize) -> bool {
    let factor =
        tile.height_unit_m.zip(joined.height_unit_m).map_or(1.0, |(own, wanted)| (own / wanted) as f32);
    let mut shared = 0;
    let mut difference = 0.0;
    for (row, heights) in
        joined.values[corner..].chunks_mut(joined.columns).zip(tile.values.chunks(tile.columns))
    {
        for (value, height) in row.iter_mut().zip(heights).filter(|(_, height)| !height.is_nan()) {
            if value.is_nan() {
                *value = height * factor;
            } else {
                shared += 1;
                difference += f64::from((*value - height * factor).abs());
            }
        }
    }
    2 * shared <= tile.values.len() || difference <= MAX_MEAN_DIFFERENCE * shared as f64
}
