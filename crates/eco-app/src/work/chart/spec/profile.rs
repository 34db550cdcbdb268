//! The profile diagram: the trees of a transect from the side, over the light on the floor.

use eco_core::Species;
use eco_core::forest::{DeadTree, Individual, Transect};
use eco_io::tables::Cell;
use glam::Vec2;

use super::species_legend;
use crate::language::fixed;
use crate::work::chart::drawing::{Shape, darkened, ellipse, with_opacity};
use crate::work::chart::{Anchor, Axis, Chart, ChartKind, Series, Table};
use crate::work::results::RunResults;

pub(super) const DEAD_COLOUR: [u8; 3] = [168, 164, 156];
const STEM_COLOUR: [u8; 3] = [150, 116, 82];
const GROUND_COLOUR: [u8; 3] = [74, 60, 46];
const LIGHT_COLOUR: [u8; 3] = [250, 220, 96];

const GROUND_SAMPLES: u16 = 200;
const MIN_TOP_M: f32 = 10.0;

/// The tallest trees are drawn, up to this many.
const MAX_TREES: usize = 20_000;

/// The graph of light lies between these shares of the diagram's height, below the lowest ground.
const LIGHT_GRAPH: [f32; 2] = [-0.3, -0.07];

const COLUMNS: [&str; 9] = [
    "what",
    "species",
    "distance_m",
    "ground_m",
    "height_m",
    "crown_base_m",
    "crown_radius_m",
    "dbh_cm",
    "light_percent",
];

/// A conifer's crown is widest near its base, and a broadleaf's in the middle.
fn crown(foot: Vec2, tree: &Individual, species: &Species) -> Vec<Vec2> {
    let length_m = tree.height_m - tree.crown_base_m;
    let base = foot + Vec2::Y * tree.crown_base_m;
    if !species.look.leaf_outline.is_needle() {
        return ellipse(base + Vec2::Y * length_m / 2.0, Vec2::new(tree.crown_radius_m, length_m / 2.0), 20);
    }
    let outline = [(0.0, 1.0), (-0.62, 0.5), (-1.0, 0.12), (-0.6, 0.0), (0.6, 0.0), (1.0, 0.12), (0.62, 0.5)];
    outline.map(|(across, up)| base + Vec2::new(across * tree.crown_radius_m, up * length_m)).to_vec()
}

pub(super) fn chart(results: &RunResults, transect: &Transect) -> Chart {
    let forest = &results.forest;
    let habitat = forest.habitat();
    let [from, to] = [transect.from, transect.to].map(|point| habitat.place_of(point.into()));
    let (along, length_m) = (to - from).normalize_and_length();
    // The distance along the strip, and how near the viewer, who has its start on the left.
    let in_strip = |place: Vec2| {
        let own = Vec2::new((place - from).dot(along), (place - from).dot(along.perp()));
        ((0.0..=length_m).contains(&own.x) && own.y.abs() <= transect.width / 2.0).then_some(own)
    };
    let near = forest.individuals_within(from.min(to) - transect.width, from.max(to) + transect.width);
    let mut trees: Vec<(Vec2, Individual)> =
        near.into_iter().filter_map(|tree| Some((in_strip(tree.place)?, tree))).collect();
    trees.sort_by(|a, b| b.1.height_m.total_cmp(&a.1.height_m));
    trees.truncate(MAX_TREES);
    trees.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
    let standing = forest.deadwood().iter().filter(|dead| dead.standing_years > 0);
    let snags: Vec<(f32, &DeadTree)> =
        standing.filter_map(|dead| Some((in_strip(dead.place)?.x, dead))).take(MAX_TREES).collect();

    let distances_m: Vec<f32> =
        (0..=GROUND_SAMPLES).map(|step| length_m * f32::from(step) / f32::from(GROUND_SAMPLES)).collect();
    let places: Vec<Vec2> = distances_m.iter().map(|&metres| from + along * metres).collect();
    let light = forest.floor_light(&places).unwrap_or_default();
    let altitude_m = |metres: f32| habitat.surface_m(from + along * metres);
    let lowest_m = distances_m.iter().map(|&metres| altitude_m(metres)).fold(f32::MAX, f32::min);
    let foot = |metres: f32| Vec2::new(metres, altitude_m(metres) - lowest_m);
    let tops_m = trees.iter().map(|(at, tree)| foot(at.x).y + tree.height_m);
    let top_m =
        tops_m.chain(distances_m.iter().map(|&metres| foot(metres).y)).fold(MIN_TOP_M, f32::max) * 1.06;

    let mut shapes = Vec::new();
    let mut rows = Vec::new();
    let mut add_row = |what: &str, species: &str, metres: f32, values: [f32; 5]| {
        let numbers =
            [metres, altitude_m(metres)].into_iter().chain(values).map(|value| Cell::Number(value.into()));
        rows.push(
            [what, species].map(|text| Cell::Text(text.to_owned())).into_iter().chain(numbers).collect(),
        );
    };
    let stem = |metres: f32, height_m: f32, dbh_cm: f32, colour| Shape::Line {
        points: vec![foot(metres), foot(metres) + Vec2::Y * height_m],
        colour,
        width: dbh_cm / 100.0,
    };
    for &(metres, dead) in &snags {
        shapes.push(stem(metres, dead.height_m, dead.dbh_cm, DEAD_COLOUR));
        let name = &results.species[usize::from(dead.species)].name;
        add_row("snag", name, metres, [dead.height_m, f32::NAN, f32::NAN, dead.dbh_cm, f32::NAN]);
    }
    for (at, tree) in &trees {
        let species = &results.species[usize::from(tree.species)];
        let colour = species.ecology.chart_colour;
        let dbh_cm = tree.dbh_cm.unwrap_or_default();
        shapes.push(stem(at.x, tree.crown_base_m.midpoint(tree.height_m), dbh_cm, STEM_COLOUR));
        let points = crown(foot(at.x), tree, species);
        shapes.push(Shape::Polygon {
            points,
            fill: with_opacity(colour, 0.8),
            outline: Some(darkened(colour)),
        });
        add_row(
            "tree",
            &species.name,
            at.x,
            [tree.height_m, tree.crown_base_m, tree.crown_radius_m, dbh_cm, f32::NAN],
        );
    }

    let [dark_m, bright_m] = LIGHT_GRAPH.map(|share| share * top_m);
    let ground = distances_m.iter().map(|&metres| [metres, bright_m / 2.0, foot(metres).y]);
    shapes.push(Shape::Band { points: ground.collect(), fill: with_opacity(GROUND_COLOUR, 1.0) });
    let lit = distances_m.iter().zip(&light).filter(|(_, light)| !light.is_nan());
    let graph = lit.clone().map(|(&metres, light)| [metres, dark_m, dark_m + light * (bright_m - dark_m)]);
    shapes.push(Shape::Band { points: graph.collect(), fill: with_opacity(LIGHT_COLOUR, 0.9) });
    let full = vec![Vec2::new(0.0, bright_m), Vec2::new(length_m, bright_m)];
    shapes.push(Shape::Line { points: full, colour: darkened(LIGHT_COLOUR), width: 0.0 });
    for (share, text) in [(0.1, "0%"), (0.9, "100%")] {
        let at = Vec2::new(-0.008 * length_m, dark_m + share * (bright_m - dark_m));
        shapes.push(Shape::Label { at, anchor: Anchor::Right, text: text.to_owned() });
    }
    let mean_light = lit.clone().map(|(_, light)| light).sum::<f32>() / lit.clone().count().max(1) as f32;
    lit.for_each(|(&metres, light)| {
        add_row("light", "", metres, [f32::NAN, f32::NAN, f32::NAN, f32::NAN, 100.0 * light])
    });

    let mut series = species_legend(results, trees.iter().map(|(_, tree)| tree));
    series.extend((!snags.is_empty()).then(|| Series::key(tr!("chart-snags"), DEAD_COLOUR)));
    series.push(Series::key(
        &tr!("chart-floor-light-mean", percent = fixed(100.0 * mean_light, 1)),
        LIGHT_COLOUR,
    ));
    let title = tr!("chart-profile-of-strip-m", width = transect.width, year = forest.year());
    let x = Axis::new(tr!("chart-distance-m"), "distance_m", length_m.into());
    let y = Axis {
        low: dark_m.into(),
        first_tick: 0.0,
        ..Axis::new(tr!("chart-height-m"), "height_m", top_m.into())
    };
    Chart {
        series,
        shapes,
        table: Some(Table::new(&COLUMNS, rows)),
        ..Chart::new(title, ChartKind::Diagram, x, y)
    }
}
