//! The stand table: each species' figures in one year.

use eco_core::forest::StandFigures;
use eco_io::tables::Cell;

use super::OtherRun;
use super::series::TOTAL_COLOUR;
use crate::language::{sentence, term};
use crate::work::chart::INK;
use crate::work::chart::{Axis, Chart, ChartKind, Table, TextRow};
use crate::work::forest_tables::TOTAL_NAME;
use crate::work::results::RunResults;
use crate::work::stand_figure::StandFigure;

type Values = [f64; StandFigure::TABLE.len()];

struct Row {
    name: String,
    colour: [u8; 3],
    values: Values,
}

fn row(name: &str, colour: [u8; 3], figures: &StandFigures) -> Row {
    Row {
        name: name.to_owned(),
        colour,
        values: StandFigure::TABLE.map(|figure| figure.measured(figures).unwrap_or(f64::NAN)),
    }
}

/// The total, and then the species that are present, by basal area. A pure stand needs no total.
fn rows(results: &RunResults) -> Vec<Row> {
    let Some(stand) = results.stand() else { return Vec::new() };
    let is_present =
        |figures: &StandFigures| figures.stems_ha + figures.canopy_cover + figures.deadwood_m3_ha > 0.0;
    let mut present: Vec<_> =
        results.species.iter().zip(&stand.species).filter(|(_, figures)| is_present(figures)).collect();
    present.sort_by(|a, b| b.1.basal_area_m2_ha.total_cmp(&a.1.basal_area_m2_ha));
    let total = (present.len() != 1).then(|| row(TOTAL_NAME, TOTAL_COLOUR, &stand.total));
    total
        .into_iter()
        .chain(
            present
                .iter()
                .map(|(species, figures)| row(&species.name, species.ecology.chart_colour, figures)),
        )
        .collect()
}

/// With a `second` run, the two totals and their difference come first.
pub(super) fn chart(title: String, results: &RunResults, second: Option<(&RunResults, OtherRun)>) -> Chart {
    let mut all = rows(results);
    let mut difference = None;
    if let Some((second, kind)) = second.filter(|(second, _)| second.stand().is_some()) {
        let [own_name, other_name] = kind.short_names();
        let named = |run: &str, row: Row| Row { name: format!("{run}: {}", row.name), ..row };
        let mut own = all.into_iter().map(|row| named(own_name, row));
        let mut other = rows(second).into_iter().map(|row| named(other_name, row));
        all = own.next().into_iter().chain(other.next()).collect();
        if let [a, b] = &all[..] {
            let values = std::array::from_fn(|figure| b.values[figure] - a.values[figure]);
            difference = Some(all.len());
            all.push(Row { name: format!("{other_name} − {own_name}"), colour: INK, values });
        }
        all.extend(own.chain(other));
    }

    let heading = |first: &str, cell: fn(StandFigure) -> &'static str| TextRow {
        colour: [150; 3],
        cells: [first].into_iter().chain(StandFigure::TABLE.map(cell).map(term)).map(str::to_owned).collect(),
    };
    let area = decimal!("{:.2} ha", results.measured_area().hectares());
    let whose = if results.plot.is_some() { tr!("chart-plot") } else { tr!("common-growth-area") };
    let mut text = vec![heading(whose, StandFigure::label), heading(&area, StandFigure::unit)];
    for (position, row) in all.iter().enumerate() {
        let cell = |(figure, value): (StandFigure, f64)| match value {
            _ if value.is_nan() => "–".to_owned(),
            _ if difference == Some(position) => decimal!("{value:+.*}", figure.decimals()).replace('-', "−"),
            _ => decimal!("{value:.*}", figure.decimals()),
        };
        let cells =
            [sentence(&row.name)].into_iter().chain(StandFigure::TABLE.into_iter().zip(row.values).map(cell));
        text.push(TextRow { colour: row.colour, cells: cells.collect() });
    }
    let header: Vec<&str> =
        ["species"].into_iter().chain(StandFigure::TABLE.map(StandFigure::column)).collect();
    let cells = |row: Row| [Cell::Text(row.name)].into_iter().chain(row.values.map(Cell::Number)).collect();
    let table = Table::new(&header, all.into_iter().map(cells).collect());
    Chart {
        text,
        table: Some(table),
        ..Chart::new(title, ChartKind::Table, Axis::new("", "", 1.0), Axis::new("", "", 1.0))
    }
}
