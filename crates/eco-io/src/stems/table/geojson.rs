//! GeoJSON points as a table: a row for each point, and a column for each property.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::Table;
use crate::message::{ParseError, SkipReason, StemError};

/// A GIS layer has far fewer fields than this.
const MAX_PROPERTIES: usize = 1000;

/// A feature, or a collection of them.
#[derive(Deserialize)]
struct Object {
    #[serde(default)]
    features: Vec<Object>,
    geometry: Option<Geometry>,
    properties: Option<Map<String, Value>>,
    crs: Option<Value>,
}

#[derive(Deserialize)]
struct Geometry {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    coordinates: Value,
}

pub fn detect(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"Feature")
}

impl Geometry {
    fn points(&self) -> &[Value] {
        match (self.kind.as_str(), &self.coordinates) {
            ("Point", point) => std::slice::from_ref(point),
            ("MultiPoint", Value::Array(points)) => points,
            _ => &[],
        }
    }
}

fn cell(value: Option<&Value>) -> String {
    match value {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => text.trim().to_owned(),
        Some(other) => other.to_string(),
    }
}

/// The code in a name such as `urn:ogc:def:crs:EPSG::32633`.
fn epsg_code(crs: &Value) -> Option<u16> {
    let name =
        crs.pointer("/properties/name")?.as_str().filter(|name| name.to_uppercase().contains("EPSG"))?;
    name.rsplit([':', '/']).next()?.parse().ok()
}

pub(super) fn read(text: &str) -> Result<Table, ParseError> {
    let root: Object = serde_json::from_str(text).map_err(|error| {
        ParseError::at(error.line(), StemError::MalformedGeoJson { detail: error.to_string() })
    })?;
    let features = if root.features.is_empty() { std::slice::from_ref(&root) } else { &root.features };
    let mut seen = BTreeSet::new();
    let keys = features.iter().flat_map(|feature| feature.properties.iter().flat_map(Map::keys));
    let keys: Vec<&String> = keys.filter(|key| seen.insert(*key)).take(MAX_PROPERTIES).collect();

    // The geometry comes first, so that it wins over properties of the same names.
    let headings: Vec<String> =
        ["x", "y", "z"].map(String::from).into_iter().chain(keys.iter().map(|&key| key.clone())).collect();
    let mut table = Table::new(&headings, 1);
    table.epsg = root.crs.as_ref().and_then(epsg_code);
    for (number, feature) in (1..).zip(features) {
        let points = feature.geometry.as_ref().map_or(&[][..], Geometry::points);
        if points.is_empty() {
            table.skipped.entry(SkipReason::NotAPoint).or_default().push(number);
        }
        for point in points {
            let coordinates = (0..3).map(|axis| cell(point.get(axis)));
            let properties =
                keys.iter().map(|&key| cell(feature.properties.as_ref().and_then(|own| own.get(key))));
            table.push(number, &coordinates.chain(properties).collect::<Vec<_>>())?;
        }
    }
    Ok(table)
}
