//! The life of one tree: its growth rings, their widths, and its height.

use eco_core::forest::Individual;
use eco_io::tables::Cell;
use glam::Vec2;

use crate::language::term;
use crate::work::chart::drawing::{Shape, ellipse, with_opacity};
use crate::work::chart::{Axis, Chart, ChartKind, Series, Table, Topic};
use crate::work::results::RunResults;

/// The wood of every other ten years is darker.
const WOOD_COLOURS: [[u8; 3]; 2] = [[232, 200, 148], [208, 164, 104]];
const RING_COLOUR: [u8; 3] = [126, 84, 44];
const BARK_COLOUR: [u8; 3] = [78, 58, 42];
const UNKNOWN_COLOUR: [u8; 3] = [150, 144, 132];
const BARK_SHARE: f32 = 0.05;
const MIN_RADIUS_CM: f32 = 1.0;

const COLUMNS: [&str; 6] = ["year", "age", "dbh_cm", "ring_width_mm", "height_m", "crown_base_m"];

type Life = [(u32, Individual)];

fn radius_cm(tree: &Individual) -> f32 {
    tree.dbh_cm.unwrap_or_default() / 2.0
}

/// The width of each year's ring. The first year has none that is known.
fn ring_widths_mm(life: &Life) -> impl Iterator<Item = f32> {
    [f32::NAN]
        .into_iter()
        .chain(life.windows(2).map(|pair| 10.0 * (radius_cm(&pair[1].1) - radius_cm(&pair[0].1))))
}

fn table(life: &Life) -> Table {
    let row = |((year, tree), width_mm): (&(u32, Individual), f32)| {
        let numbers = [
            *year as f32,
            tree.age.into(),
            2.0 * radius_cm(tree),
            width_mm,
            tree.height_m,
            tree.crown_base_m,
        ];
        numbers.map(|value| Cell::Number(value.into())).to_vec()
    };
    Table::new(&COLUMNS, life.iter().zip(ring_widths_mm(life)).map(row).collect())
}

fn rings(title: String, life: &Life) -> Chart {
    let disc = |radius_cm: f32, colour, outline| Shape::Polygon {
        points: ellipse(Vec2::ZERO, Vec2::splat(radius_cm), 72),
        fill: with_opacity(colour, 1.0),
        outline,
    };
    let outermost_cm = life.last().map_or(0.0, |(_, tree)| radius_cm(tree));
    let mut shapes = vec![disc(outermost_cm * (1.0 + BARK_SHARE), BARK_COLOUR, None)];
    for (year, tree) in life.iter().skip(1).rev().filter(|(_, tree)| radius_cm(tree) > 0.0) {
        shapes.push(disc(
            radius_cm(tree),
            WOOD_COLOURS[(year.saturating_sub(1) / 10 % 2) as usize],
            Some(RING_COLOUR),
        ));
    }
    let mut series = vec![
        Series::key(tr!("chart-one-decade"), WOOD_COLOURS[0]),
        Series::key(tr!("chart-next"), WOOD_COLOURS[1]),
    ];
    if let Some((year, tree)) = life.first().filter(|(_, tree)| radius_cm(tree) > 0.0) {
        shapes.push(disc(radius_cm(tree), UNKNOWN_COLOUR, Some(RING_COLOUR)));
        series.push(Series::key(&tr!("chart-before-year", year), UNKNOWN_COLOUR));
    }
    let reach_cm = f64::from(outermost_cm.max(MIN_RADIUS_CM) * (1.0 + 2.0 * BARK_SHARE));
    let axis = |label| Axis { low: -reach_cm, ..Axis::new(label, "", reach_cm) };
    Chart {
        series,
        shapes,
        ..Chart::new(title, ChartKind::Diagram, axis(tr!("chart-cm-from-pith")), axis("cm"))
    }
}

/// The chart of one of the picked tree's topics. None if it has not lived in any year that has been looked at.
pub(super) fn chart(topic: Topic, results: &RunResults) -> Option<Chart> {
    let whole = results.tree.as_ref()?;
    let life = &whole[..whole.partition_point(|&(year, _)| year <= results.forest.year())];
    let [(first_year, _), (last_year, tree)] = [life.first()?, life.last()?];
    let species = &results.species[usize::from(tree.species)];
    let title = tr!(
        "chart-of-aged-in-year",
        topic = topic.label(),
        species = term(&species.name),
        id = tree.id,
        age = tree.age,
        last_year
    );
    let line = |name: &str, colour, values: &mut dyn Iterator<Item = f32>| Series {
        points: life.iter().zip(values).map(|((year, _), value)| [f64::from(*year), value.into()]).collect(),
        ..Series::key(name, colour)
    };
    let over_life = |title: String, y: Axis, series: Vec<Series>| {
        let x = Axis {
            low: (*first_year).into(),
            ..Axis::new(tr!("common-year-axis"), "year", f64::from(*last_year.max(&(first_year + 5))))
        };
        let y = y.including(series.iter().flat_map(|series| &series.points).map(|point| point[1]), 0.08);
        Chart { series, ..Chart::new(title, ChartKind::TimeSeries, x, y) }
    };
    let chart = match topic {
        Topic::Rings => rings(title, life),
        Topic::RingWidths => {
            let widths = line("ring width", WOOD_COLOURS[1], &mut ring_widths_mm(life));
            over_life(title, Axis::new(tr!("chart-ring-width-mm"), "ring_width_mm", 1.0), vec![widths])
        }
        _ => {
            let height =
                line("height", species.ecology.chart_colour, &mut life.iter().map(|(_, tree)| tree.height_m));
            let base =
                line("crown base", UNKNOWN_COLOUR, &mut life.iter().map(|(_, tree)| tree.crown_base_m));
            over_life(title, Axis::new(tr!("chart-height-m"), "height_m", 1.0), vec![height, base])
        }
    };
    Some(Chart { table: Some(table(life)), ..chart })
}
