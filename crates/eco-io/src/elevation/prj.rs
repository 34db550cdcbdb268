//! A coordinate reference system as a `.prj` file gives it: in well-known text, as a PROJ string, as an EPSG code, or
//! in the keywords of ArcInfo.

use super::geo_keys::{self, SURVEY_FOOT_M};
use super::map_unit::MapUnit;
use super::raster::Raster;
use super::wkt::Node;

/// The text must fit in a GeoTIFF key, whose length has 16 bits.
const MAX_BYTES: usize = 60_000;

/// Gives `raster` the system in `text`. False if that is in no known dialect.
pub(super) fn apply(text: &str, raster: &mut Raster) -> bool {
    let text = text.replace(|c: char| !c.is_ascii() || c == '|', "");
    let text = text.trim();
    text.len() <= MAX_BYTES
        && (apply_wkt(text, raster)
            .or_else(|| apply_codes(text, raster))
            .or_else(|| apply_proj(text, raster))
            .or_else(|| apply_arcinfo(text, raster)))
        .is_some()
}

fn apply_wkt(text: &str, raster: &mut Raster) -> Option<()> {
    let text = text.replace(char::is_control, "");
    let root = Node::parse(&text)?;
    let vertical = root.vertical_unit();
    if let Some((unit_m, points_down)) = vertical {
        raster.height_unit_m = Some(unit_m);
        raster.points_down = points_down;
    }
    // Only the horizontal part is kept, since exported layers are not heights in the vertical part's unit.
    let Some(system) = root.horizontal() else { return vertical.map(drop) };
    let by_code = system.epsg_code().filter(|_| system.is_version_2()).and_then(geo_keys::from_epsg_code);
    raster.keys = by_code.unwrap_or_else(|| geo_keys::from_well_known_text(system.text));
    Some(())
}

/// As in `EPSG:26913+6360`.
fn apply_codes(text: &str, raster: &mut Raster) -> Option<()> {
    let text = text.to_uppercase();
    let mut codes = text
        .strip_prefix("EPSG:")?
        .split('+')
        .map(|code| code.trim_start_matches("EPSG:").trim().parse::<u16>().ok());
    raster.keys = geo_keys::from_epsg_code(codes.next()??)?;
    raster.height_unit_m =
        codes.next().flatten().and_then(geo_keys::vertical_system_unit_m).or(raster.height_unit_m);
    Some(())
}

fn apply_proj(text: &str, raster: &mut Raster) -> Option<()> {
    let terms: Vec<&str> = text.split_whitespace().collect();
    let term = |name: &str| terms.iter().find_map(|term| term.strip_prefix(name));
    term("+proj=")?;
    let stated = term("+vunits=")
        .and_then(geo_keys::unit_m_by_name)
        .or(term("+vto_meter=").and_then(|metres| metres.parse().ok()));
    raster.height_unit_m = stated.filter(|&metres| metres > 0.0).or(raster.height_unit_m);
    let horizontal: Vec<&str> =
        terms.iter().copied().filter(|term| !term.starts_with("+v") && !term.starts_with("+geoid")).collect();
    raster.keys = geo_keys::from_proj_string(&horizontal.join(" "));
    Some(())
}

/// Lines such as `Projection UTM`, `Zone 13`, `Units METERS` and `Zunits FEET`.
fn apply_arcinfo(text: &str, raster: &mut Raster) -> Option<()> {
    let text = text.to_lowercase();
    let value = |key: &str| {
        text.lines().find_map(|line| {
            line.trim().strip_prefix(key)?.strip_prefix([' ', '\t'])?.split_whitespace().next()
        })
    };
    // ArcInfo's feet are survey feet, and a number is the units in a metre.
    let unit_m = |word: &str| match word {
        "feet" => Some(SURVEY_FOOT_M),
        _ => geo_keys::unit_m_by_name(word).or(word
            .parse::<f64>()
            .ok()
            .filter(|&count| count > 0.0)
            .map(f64::recip)),
    };
    let projection = value("projection")?;
    let map_unit_m = value("units").and_then(unit_m).unwrap_or(1.0);
    raster.height_unit_m = value("zunits").and_then(unit_m).or(raster.height_unit_m);
    raster.map_unit = if projection == "geographic" { MapUnit::Degrees } else { MapUnit::Metres(map_unit_m) };
    if let Some(zone) = value("zone").and_then(|zone| zone.parse::<i8>().ok()).filter(|_| projection == "utm")
    {
        let is_south = zone < 0 || value("yshift").is_some_and(|shift| shift.starts_with("10000000"));
        let south = if is_south { " +south" } else { "" };
        raster.keys = geo_keys::from_proj_string(&format!(
            "+proj=utm +zone={}{south} +ellps=WGS84 +to_meter={map_unit_m}",
            zone.unsigned_abs()
        ));
    }
    Some(())
}
