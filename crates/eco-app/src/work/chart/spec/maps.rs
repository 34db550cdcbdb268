//! Maps of a plot: its crowns from above, and the light on its floor.

use eco_core::forest::{Individual, Stand};
use eco_core::terrain::Area;
use eco_io::tables::Cell;
use glam::Vec2;

use super::profile::DEAD_COLOUR;
use super::species_legend;
use crate::work::chart::drawing::{Shape, darkened, ellipse, with_opacity};
use crate::work::chart::{Axis, Chart, ChartKind, Series, Table};
use crate::work::light_map;
use crate::work::results::RunResults;

/// With no plot, a square of this side in the middle is mapped.
const DEFAULT_SIDE_M: f32 = 100.0;

/// The tallest trees are drawn, up to this many.
const MAX_TREES: usize = 10_000;

/// No crown reaches farther.
const CROWN_REACH_M: f32 = 13.0;

/// The side of a cell of the light map, unless it would then have more than `MAX_LIGHT_CELLS` to a side.
const LIGHT_CELL_M: f32 = 2.0;
const MAX_LIGHT_CELLS: f32 = 150.0;

fn mapped_area(results: &RunResults) -> Area {
    let whole = results.measured_area();
    if results.plot.is_some() {
        return whole;
    }
    let size_m = whole.size_m().min(Vec2::splat(DEFAULT_SIDE_M));
    let margin_m = (whole.size_m() - size_m) / 2.0;
    Area { x: whole.x + margin_m.x, y: whole.y + margin_m.y, width: size_m.x, height: size_m.y }
}

/// A map whose origin is the south-west corner of `area`.
fn empty_map(title: &str, area: Area, year: u32) -> Chart {
    let x = Axis::new(tr!("chart-metres-east"), "east_m", area.width.max(1.0).into());
    let y = Axis::new(tr!("chart-metres-north"), "north_m", area.height.max(1.0).into());
    Chart::new(tr!("chart-in-year", title, year), ChartKind::Diagram, x, y)
}

pub(super) fn crowns(results: &RunResults) -> Chart {
    let forest = &results.forest;
    let area = mapped_area(results);
    let [low, high] = forest.habitat().bounds_of(&area);
    let on_map = |place: Vec2| Vec2::new(place.x - low.x, high.y - place.y);
    let is_inside = |place: Vec2| (place.cmpge(low) & place.cmplt(high)).all();
    let mut trees = forest.individuals_within(low - CROWN_REACH_M, high + CROWN_REACH_M);
    trees.retain(|tree| tree.dbh_cm.is_some_and(|dbh_cm| dbh_cm > 0.0));
    trees.sort_by(|a, b| b.height_m.total_cmp(&a.height_m));
    trees.truncate(MAX_TREES);

    let mut shapes = Vec::new();
    let lying =
        forest.deadwood().iter().filter(|dead| !dead.is_stump && is_inside(dead.place)).take(MAX_TREES);
    for dead in lying {
        let (sin, cos) = (f32::from(dead.bearing) / 256.0 * std::f32::consts::TAU).sin_cos();
        let length_m =
            if dead.standing_years > 0 { dead.dbh_cm / 100.0 } else { dead.height_m * dead.remaining_share };
        let points = vec![on_map(dead.place), on_map(dead.place) + Vec2::new(sin, cos) * length_m];
        shapes.push(Shape::Line { points, colour: darkened(DEAD_COLOUR), width: dead.dbh_cm / 100.0 });
    }
    let has_deadwood = !shapes.is_empty();
    for tree in trees.iter().rev() {
        let colour = results.species[usize::from(tree.species)].ecology.chart_colour;
        let dbh_cm = tree.dbh_cm.unwrap_or_default();
        let circle = |radius_m: f32, corners| ellipse(on_map(tree.place), Vec2::splat(radius_m), corners);
        let is_sapling = dbh_cm < Stand::MIN_DBH_CM;
        shapes.push(Shape::Polygon {
            points: circle(tree.crown_radius_m, if is_sapling { 8 } else { 20 }),
            fill: with_opacity(colour, if is_sapling { 0.35 } else { 0.75 }),
            outline: (!is_sapling).then(|| darkened(colour)),
        });
        shapes.extend((!is_sapling).then(|| Shape::Polygon {
            points: circle(dbh_cm / 200.0, 8),
            fill: [20, 16, 12, 255],
            outline: None,
        }));
    }

    let row = |tree: &Individual| {
        let at = on_map(tree.place);
        let numbers = [at.x, at.y, tree.crown_radius_m, tree.height_m, tree.dbh_cm.unwrap_or_default()];
        let keys = [
            Cell::Number(tree.id as f64),
            Cell::Text(results.species[usize::from(tree.species)].name.clone()),
        ];
        keys.into_iter().chain(numbers.map(|value| Cell::Number(value.into()))).collect()
    };
    let rows = trees.iter().filter(|tree| is_inside(tree.place)).map(row).collect();
    let table =
        Table::new(&["id", "species", "east_m", "north_m", "crown_radius_m", "height_m", "dbh_cm"], rows);
    let mut series = species_legend(results, trees.iter());
    series.extend(has_deadwood.then(|| Series::key(tr!("chart-deadwood"), DEAD_COLOUR)));
    Chart { series, shapes, table: Some(table), ..empty_map(tr!("chart-crown-map"), area, forest.year()) }
}

pub(super) fn light(results: &RunResults) -> Chart {
    let forest = &results.forest;
    let area = mapped_area(results);
    let [low, high] = forest.habitat().bounds_of(&area);
    let cells = ((high - low) / LIGHT_CELL_M).ceil().clamp(Vec2::ONE, Vec2::splat(MAX_LIGHT_CELLS));
    let half_cell_m = (high - low) / cells / 2.0;
    let places = light_map::cell_centres(low, high - low, cells);
    let legend = light_map::legend();
    let mut shapes = Vec::new();
    let mut rows = Vec::new();
    for (place, light) in places.iter().zip(forest.floor_light(&places).unwrap_or_default()) {
        let at = Vec2::new(place.x - low.x, high.y - place.y);
        shapes.push(Shape::Cell {
            corners: [at - half_cell_m, at + half_cell_m],
            colour: legend.colour(100.0 * light),
        });
        rows.push([at.x, at.y, 100.0 * light].map(|value| Cell::Number(value.into())).to_vec());
    }
    let series = [100.0, 75.0, 50.0, 25.0, 10.0, 0.0]
        .map(|percent| Series::key(&tr!("chart-light", percent), legend.colour(percent)));
    let table = Table::new(&["east_m", "north_m", "light_percent"], rows);
    Chart {
        series: series.to_vec(),
        shapes,
        table: Some(table),
        ..empty_map(tr!("chart-light-on-floor"), area, forest.year())
    }
}
