//! Whether the colours of one chart can be told apart with each kind of colour blindness, in both themes.

use eco_core::linear_from_srgb;
use eco_io::presets;
use glam::{Mat3, Vec3, vec3};

use crate::window::theme;
use crate::work::chart::{CAUSE_COLOURS, COLD_COLOUR, DROUGHT_COLOUR, TOTAL_COLOUR};

/// In CIELAB, where about 2.3 is the least difference that can be seen.
const MIN_DIFFERENCE: f32 = 14.0;
/// The rows of the matrices of Machado, Oliveira and Fernandes (2009), for linear RGB at full severity.
const VISIONS: [(&str, [[f32; 3]; 3]); 4] = [
    ("normal vision", [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]),
    (
        "protanopia",
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    ),
    (
        "deuteranopia",
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    ),
    (
        "tritanopia",
        [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
    ),
];
const XYZ_FROM_RGB: [[f32; 3]; 3] =
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]];

fn lab(colour: egui::Color32, vision: &[[f32; 3]; 3]) -> Vec3 {
    let matrix = |rows| Mat3::from_cols_array_2d(rows).transpose();
    let seen = (matrix(vision) * linear_from_srgb([colour.r(), colour.g(), colour.b()]))
        .clamp(Vec3::ZERO, Vec3::ONE);
    let relative = matrix(&XYZ_FROM_RGB) * seen / (matrix(&XYZ_FROM_RGB) * Vec3::ONE);
    let root =
        relative.map(|share| if share > 0.008856 { share.cbrt() } else { 7.787 * share + 16.0 / 116.0 });
    vec3(116.0 * root.y - 16.0, 500.0 * (root.x - root.y), 200.0 * (root.y - root.z))
}

fn least_difference(colours: &[[u8; 3]]) -> (f32, String) {
    let mut least = (f32::MAX, String::new());
    for (name, vision) in &VISIONS {
        for in_theme in [std::convert::identity, theme::for_light_ground] {
            for (index, first) in colours.iter().enumerate() {
                for second in &colours[..index] {
                    let [a, b] = [first, second].map(|colour| lab(in_theme(theme::colour(*colour)), vision));
                    if a.distance(b) < least.0 {
                        least = (a.distance(b), format!("{first:?} and {second:?} with {name}"));
                    }
                }
            }
        }
    }
    least
}

#[test]
fn the_colours_of_each_chart_differ_for_the_colour_blind() {
    // A red and a green that are known to be confused.
    assert!(least_difference(&[[200, 90, 60], [120, 140, 50]]).0 < MIN_DIFFERENCE);

    let colour_of = |name: &str| presets::species(name).unwrap().ecology.chart_colour;
    let scenarios = presets::scenario_names().filter_map(presets::scenario);
    let mut charts =
        Vec::from_iter(scenarios.map(|own| Vec::from_iter(own.species.iter().map(|name| colour_of(name)))));
    charts.push(presets::calibrated_species_names().map(colour_of).chain([TOTAL_COLOUR]).collect());
    let [age, shade, .., felling, fire, windthrow, beetles] = CAUSE_COLOURS;
    charts.push(CAUSE_COLOURS.into_iter().filter(|colour| *colour != beetles).collect());
    charts.push(vec![age, shade, COLD_COLOUR, DROUGHT_COLOUR, felling, fire, windthrow, beetles]);
    for colours in charts {
        let (difference, which) = least_difference(&colours);
        assert!(difference >= MIN_DIFFERENCE, "{which}: {difference}");
    }
}
