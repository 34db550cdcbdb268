//! The files beside a raster that place it and scale it. As in GDAL, `.aux.xml` wins over the raster's own
//! tags, and those win over a world file and a `.prj`.

use std::path::{Path, PathBuf};

use super::files::Files;
use super::raster::{Raster, Transform};
use super::{geo_keys, geotiff, prj};
use crate::message::{ElevationError, ElevationNote, ParseError};
use crate::text::NumberParser;
use crate::{Error, extension};

/// Statistics and histograms can make an `.aux.xml` long, but not this long.
const MAX_XML_NODES: u32 = 100_000;

pub(super) fn appended(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub(super) fn apply(files: &Files, path: &Path, raster: &mut Raster) -> Result<(), Error> {
    let kind = extension(path);
    let ends = kind.chars().next().into_iter().chain(kind.chars().last());
    let world_extensions = [ends.chain(['w']).collect(), format!("{kind}w"), "wld".to_owned()];
    let world = world_extensions.iter().find_map(|world| files.sidecar_text(&path.with_extension(world)));
    if let Some((world_path, text)) = world.filter(|_| raster.transform.is_none()) {
        raster.transform = read_world_file(&text).map_err(|error| error.in_file(&world_path))?;
    }

    let prj =
        [path.with_extension("prj"), appended(path, ".prj")].iter().find_map(|prj| files.sidecar_text(prj));
    if let Some((prj_path, text)) = prj.filter(|_| !geo_keys::has_system(&raster.keys))
        && !prj::apply(&text, raster)
    {
        let name = prj_path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        raster.notes.push(ElevationNote::SidecarIgnored { name });
    }

    if let Some((aux_path, text)) = files.sidecar_text(&appended(path, ".aux.xml")) {
        apply_aux_xml(&text, raster).map_err(|error| error.in_file(&aux_path))?;
    }
    if let Some((mask_path, bytes)) = files.sidecar(&appended(path, ".msk")) {
        let mask = geotiff::read(&bytes).map_err(|error| error.in_file(&mask_path))?;
        if (mask.columns, mask.values.len()) != (raster.columns, raster.values.len()) {
            return Err(Error::new(&mask_path, ElevationError::MaskOfAnotherSize));
        }
        raster
            .values
            .iter_mut()
            .zip(mask.values)
            .filter(|(_, mask)| *mask == 0.0)
            .for_each(|(value, _)| *value = f32::NAN);
    }
    Ok(())
}

/// Six numbers, of which the last two are the centre of the first cell.
fn read_world_file(text: &str) -> Result<Option<Transform>, ParseError> {
    let numbers: Vec<f64> = text.split_whitespace().filter_map(NumberParser::number).collect();
    let [across, skew_y, skew_x, down, x, y, ..] = numbers[..] else {
        return Err(ParseError::new(ElevationError::DamagedWorldFile));
    };
    let transform = Transform::from_affine([x - across / 2.0, across, skew_x, y - down / 2.0, skew_y, down])?;
    transform.map(Some).ok_or_else(|| ParseError::new(ElevationError::DamagedWorldFile))
}

/// GDAL's persistent auxiliary metadata.
fn apply_aux_xml(text: &str, raster: &mut Raster) -> Result<(), ParseError> {
    let damaged =
        |line: usize, detail: String| ParseError::at(line, ElevationError::DamagedAuxXml { detail });
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_XML_NODES, ..Default::default() };
    if crate::xml::is_too_deep(text) {
        return Err(damaged(1, "its elements are nested too deeply".to_owned()));
    }
    let document = roxmltree::Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| damaged(error.pos().row as usize, error.to_string()))?;
    let root = document.root_element();
    let band = root.children().find(|node| {
        node.has_tag_name("PAMRasterBand") && node.attribute("band").is_none_or(|band| band == "1")
    });
    let element = |name: &str| {
        root.children()
            .chain(band.iter().flat_map(roxmltree::Node::children))
            .find(|node| node.has_tag_name(name))
    };
    let value = |name: &str| element(name).and_then(|node| node.text()).map(str::trim);
    let numbers = |name: &str| -> Result<Vec<f64>, ParseError> {
        let line = element(name).map_or(1, |node| document.text_pos_at(node.range().start).row as usize);
        let words = value(name).into_iter().flat_map(|text| text.split(','));
        words.map(|word| NumberParser::default().parse(word.trim(), line)).collect()
    };
    let number = |name: &str| numbers(name).map(|numbers| numbers.first().map(|&number| number as f32));

    if let Ok(affine) = numbers("GeoTransform")?.try_into() {
        raster.transform = Transform::from_affine(affine)?.or(raster.transform);
    }
    if let Some(system) = value("SRS") {
        prj::apply(system, raster);
    }
    raster.nodata = number("NoDataValue")?.or(raster.nodata);
    raster.scale = number("Scale")?.or(raster.scale);
    raster.offset = number("Offset")?.or(raster.offset);
    raster.height_unit_m = value("UnitType").and_then(geo_keys::unit_m_by_name).or(raster.height_unit_m);
    Ok(())
}
