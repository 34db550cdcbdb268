//! The year and a legend, drawn onto a picture.

use anyhow::Result;
use eco_core::forest::{Forest, ModelKind};
use eco_core::terrain::Legend;
use eco_core::{Picture, Species};
use eco_render::{Shading, View};

use super::colour_bar::ColourBar;
use super::forest_pipeline::DisplayedForest;
use super::render_settings;
use super::results::Future;
use super::text::{TextRasterizer, fill_rect, one_line};
use crate::language::fixed;

const PANEL_COLOUR: [u8; 3] = [12, 16, 16];
const PANEL_OPACITY: f32 = 0.68;
const LINES_PER_PICTURE: f32 = 32.0;
const MIN_LINE_HEIGHT_PX: f32 = 13.0;
/// The calibrated model has many species, so its legend leaves out those whose cover rounds to 0%.
const MIN_LISTED_COVER: f64 = 0.005;
/// In line heights.
const STAND_PANEL_WIDTH: f32 = 8.0;

/// The colour and the label of each row that is listed.
fn legend_rows(entries: Vec<([u8; 3], String)>, forest: &Forest, shading: Shading) -> Vec<([u8; 3], String)> {
    if !matches!(shading, Shading::Lit | Shading::Schematic | Shading::Wireframe) {
        return entries;
    }
    entries
        .into_iter()
        .zip(forest.census())
        .filter(|(_, census)| forest.model() == ModelKind::Classic || census.cover >= MIN_LISTED_COVER)
        .map(|((colour, name), census)| {
            let name = one_line(&name);
            let percent = 100.0 * census.cover;
            let is_classic = forest.model() == ModelKind::Classic;
            (
                colour,
                if is_classic {
                    format!("{name}  {percent:.0}%")
                } else {
                    tr!("caption-cover", name, percent = fixed(percent, 0))
                },
            )
        })
        .collect()
}

fn line_height(picture: &Picture) -> f32 {
    (picture.height() as f32 / LINES_PER_PICTURE).max(MIN_LINE_HEIGHT_PX).round()
}

/// Adds a panel at the bottom left of each future, and at the bottom right the `legend` of any overlay.
pub fn add(
    picture: &mut Picture,
    displayed: &DisplayedForest,
    year: u32,
    view: &View,
    legend: Option<Legend>,
) -> Result<()> {
    let rasterizer = TextRasterizer::new()?;
    let line = line_height(picture);
    let first = (&displayed.forest, &displayed.earlier);
    let futures =
        [first].into_iter().chain(displayed.beside.iter().map(|(forest, earlier)| (forest, earlier)));
    for ((forest, earlier), (future, left)) in
        futures.zip([(Future::A, 0), (Future::B, picture.width().div_ceil(2))])
    {
        let forest = earlier.as_ref().filter(|earlier| earlier.year() == year).unwrap_or(forest);
        let title = if displayed.beside.is_some() {
            tr!("caption-year", future = future.letter(), year)
        } else {
            tr!("common-year-number", year)
        };
        add_panel(picture, &rasterizer, left as f32 + line, &title, (forest, &displayed.species), view);
    }
    if let Some((overlay, legend)) = displayed.overlay.as_ref().zip(legend) {
        let bar = overlay.colour_bar(legend);
        let [width, height] = [bar.width(&rasterizer, line), ColourBar::HEIGHT * line];
        let corner = [picture.width() as f32 - line - width, picture.height() as f32 - line - height];
        fill_rect(picture, [corner[0], corner[1], width, height], PANEL_COLOUR, PANEL_OPACITY);
        bar.draw(picture, &rasterizer, corner, width, line);
    }
    Ok(())
}

/// Each species' cover and any stand figures. Sizes are in line heights.
fn add_panel(
    picture: &mut Picture,
    rasterizer: &TextRasterizer,
    left: f32,
    title: &str,
    (forest, species): (&Forest, &[Species]),
    view: &View,
) {
    let line = line_height(picture);
    let mut entries = render_settings::legend_entries(view.shading, species);
    let stand = forest.stand().filter(|_| view.plants);
    if !view.plants {
        entries.clear();
    }

    // The panel is wider than its numbers need, so that it keeps its width through a film.
    let widest =
        entries.iter().map(|(_, label)| rasterizer.width(&one_line(label), 0.85 * line)).fold(0.0, f32::max);
    let (beside_name, least) = if stand.is_some() { (6.6, STAND_PANEL_WIDTH) } else { (4.3, 6.8) };

    let rows = legend_rows(entries, forest, view.shading);
    let figures = stand.iter().flat_map(|stand| {
        [
            tr!("caption-top-height-m", top_height = fixed(stand.total.top_height_m, 0)),
            tr!("caption-basal-area-m-ha", basal_area = fixed(stand.total.basal_area_m2_ha, 0)),
        ]
    });
    let figures: Vec<String> = figures.collect();
    let longest_figure = figures.iter().map(|text| rasterizer.width(text, 0.85 * line)).fold(0.0, f32::max);
    let width = (widest + beside_name * line).max(least * line).max(longest_figure + line);
    let height = ((figures.len() + rows.len()) as f32 + 2.3) * line;
    let bottom = picture.height() as f32 - line;
    let top = bottom - height;
    fill_rect(picture, [left, top, width, height], PANEL_COLOUR, PANEL_OPACITY);
    let draw_text = |picture: &mut Picture, text: &str, x, baseline, size| {
        rasterizer.write(picture, text, [x, baseline], size, [255; 3])
    };
    draw_text(picture, title, left + 0.5 * line, top + 1.45 * line, 1.35 * line);
    let baseline_of = |row: usize| top + (row as f32 + 2.65) * line;
    for (row, text) in figures.iter().enumerate() {
        draw_text(picture, text, left + 0.5 * line, baseline_of(row), 0.85 * line);
    }
    for (row, (colour, label)) in rows.iter().enumerate() {
        let baseline = baseline_of(figures.len() + row);
        fill_rect(
            picture,
            [left + 0.55 * line, baseline - 0.58 * line, 0.6 * line, 0.6 * line],
            *colour,
            1.0,
        );
        draw_text(picture, label, left + 1.5 * line, baseline, 0.85 * line);
    }
}
