use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;

use super::lakes::Lakes;
use super::*;

const SIDE_M: f32 = 1000.0;
const MIDDLE: Vec2 = Vec2::splat(SIDE_M / 2.0);

/// A square kilometre whose height is a function of the offset from its middle.
fn grid(columns: usize, rows: usize, height: impl Fn(Vec2) -> f32 + Sync) -> Grid {
    let cell_m = SIDE_M / Vec2::new(columns as f32, rows as f32);
    Grid::from_fn(columns, rows, cell_m, |column, row| {
        height((Vec2::new(column as f32, row as f32) + 0.5) * cell_m - MIDDLE)
    })
}

fn site_of(grid: Grid, climate: &Climate) -> Site {
    Site::new(Arc::new(Heightfield::new(grid.columns, grid.values, grid.cell_m, None).unwrap()), climate)
        .unwrap()
}

fn site(climate: &Climate, height: impl Fn(Vec2) -> f32 + Sync) -> Site {
    site_of(grid(100, 100, height), climate)
}

fn factors_at(site: &Site, east: f32, south: f32) -> Factors {
    site.factors(MIDDLE + Vec2::new(east, south))
}

fn latitude(degrees: f32) -> Climate {
    Climate { latitude: Some(degrees), ..Climate::default() }
}

fn cone(place: Vec2) -> f32 {
    0.6 * (400.0 - place.length()).max(0.0)
}

fn rough_terrain(seed: u32) -> Grid {
    let steps = vec![
        Step::Noise(Noise { wavelength: 300.0, ..Noise::default() }),
        Step::DiamondSquare(DiamondSquare { height: 40.0, roughness: 0.7 }),
    ];
    Landscape { size: SIDE_M, cells: 80, seed, steps, ..Landscape::default() }
        .generate(|_| true)
        .unwrap()
        .unwrap()
        .heights()
        .clone()
}

fn sum(grid: &Grid) -> f64 {
    grid.values.iter().filter(|value| !value.is_nan()).map(|&value| f64::from(value)).sum()
}

fn edge_mask(grid: &Grid) -> Vec<bool> {
    (0..grid.values.len()).map(|cell| grid.is_edge(cell)).collect()
}

#[test]
fn a_plane_has_its_slope_everywhere_on_non_square_cells() {
    let site = site_of(grid(50, 20, |place| 0.3 * place.x - 0.4 * place.y), &Climate::default());
    assert!(
        site.layer(Layer::Slope)
            .values
            .iter()
            .all(|degrees| (degrees - 0.5_f32.atan().to_degrees()).abs() < 0.01)
    );
    assert!((factors_at(&site, 0.0, 0.0).slope - (1.0 - 1.25_f32.sqrt().recip())).abs() < 1e-4);
    assert!((factors_at(&site, 0.0, 0.0).altitude - 0.5).abs() < 1e-4);
}

#[test]
fn flat_land_is_fully_exposed_and_has_the_analytic_insolation() {
    let site = site(&latitude(90.0), |_| 7.0);
    let factors = factors_at(&site, 0.0, 0.0);
    assert_eq!((factors.slope, factors.wind, factors.altitude), (0.0, 1.0, 0.5));
    // At the pole the sun stands at its declination all day, whose mean sine over the half year is 0.2547.
    assert!((factors.sun - 0.2547).abs() < 0.005, "{}", factors.sun);
}

#[test]
fn the_lee_of_a_ridge_is_sheltered_by_its_angle() {
    let ridge = |place: Vec2| 30_f32.to_radians().tan() * (300.0 - place.x.abs()).max(0.0);
    for (wind_from, lee) in [(270.0, 150.0), (90.0, -150.0)] {
        let site = site(&Climate { wind_from, ..Climate::default() }, ridge);
        assert!((factors_at(&site, lee, 0.0).wind - (1.0 - 30.0 / 45.0)).abs() < 0.01);
        assert_eq!(factors_at(&site, -lee, 0.0).wind, 1.0);
    }
    let northerly = site(&Climate { wind_from: 0.0, ..Climate::default() }, cone);
    let lee = factors_at(&northerly, 0.0, 200.0).wind;
    assert!(lee < 0.4, "{lee}");
    assert_eq!(factors_at(&northerly, 0.0, -200.0).wind, 1.0);
}

#[test]
fn the_side_of_a_cone_that_faces_the_equator_is_sunnier() {
    for (degrees, equatorward) in [(46.0, 200.0), (-46.0, -200.0), (30.0, 200.0), (-65.0, -200.0)] {
        let site = site(&latitude(degrees), cone);
        assert!(
            factors_at(&site, 0.0, equatorward).sun > 1.15 * factors_at(&site, 0.0, -equatorward).sun,
            "at {degrees}°"
        );
        assert!((factors_at(&site, 200.0, 0.0).sun - factors_at(&site, -200.0, 0.0).sun).abs() < 0.005);
    }
}

#[test]
fn a_cliff_shades_the_level_ground_behind_it() {
    let site = site(&latitude(60.0), |place| if place.y > 0.0 { 300.0 } else { 0.0 });
    let open = factors_at(&site, 0.0, 300.0).sun;
    let shaded = factors_at(&site, 0.0, -40.0).sun;
    assert!(shaded < 0.4 * open, "{shaded} of {open}");
    assert!(shaded > 0.2 * open, "{shaded} of {open}");
}

#[test]
fn shadow_length_follows_the_suns_elevation() {
    let site = site(&latitude(48.0), |place| if place.x < 0.0 { 100.0 } else { 0.0 });
    // At noon the summer sun stands 90° − 48° + 18° high, in the south.
    assert!(
        site.sun_direction(crate::season::Season::Summer, 12.0)
            .abs_diff_eq(glam::Vec3::new(0.0, 0.75_f32.sqrt(), 0.5), 1e-5)
    );
    let shadows = site.shadow_heights(glam::Vec3::new(-2.0, 1.0, 0.5).normalize(), 100);
    let [in_shadow, beyond_shadow, on_top] =
        [95.0, 215.0, -100.0].map(|east| shadows.at(MIDDLE + Vec2::X * east));
    assert!((in_shadow - 50.0).abs() < 0.1, "{in_shadow} m");
    assert!(beyond_shadow < 0.0, "{beyond_shadow} m");
    assert!(on_top < 100.0, "{on_top} m");
}

#[test]
fn a_valley_floor_is_wetter_by_both_methods() {
    for &moisture in MoistureMethod::ALL {
        // No river, so that only the method itself can wet the floor.
        let climate = Climate { moisture, river_catchment: Some(1e6), ..Climate::default() };
        let site = site(&climate, |place| 0.4 * place.x.abs() - 0.03 * place.y);
        let [floor, side, crest] = [0.0, 250.0, 490.0].map(|east| factors_at(&site, east, 0.0).moisture);
        assert!(floor > side + 0.04, "{moisture:?}: {floor}, {side}, {crest}");
        assert!(side > crest, "{moisture:?}: {floor}, {side}, {crest}");
    }
}

#[test]
fn factors_hardly_change_with_the_cell_size() {
    let hills = |place: Vec2| 40.0 * (place.x / 130.0).sin() * (place.y / 170.0).cos() + 0.1 * place.y;
    for &moisture in MoistureMethod::ALL {
        let climate = Climate { moisture, river_catchment: Some(10.0), ..Climate::default() };
        let fine = site_of(grid(250, 250, hills), &climate);
        let coarse = site_of(grid(64, 100, hills), &climate);
        let mut differences = [0.0; 5];
        for n in 0..400 {
            let place = (Vec2::new((n % 20) as f32, (n / 20) as f32) + 0.5) * 50.0;
            let [a, b] = [&fine, &coarse]
                .map(|site| site.factors(place))
                .map(|f| [f.altitude, f.slope, f.moisture, f.wind, f.sun]);
            (0..5).for_each(|factor| differences[factor] += (a[factor] - b[factor]).abs() / 400.0);
        }
        assert!(differences.iter().all(|&mean| mean < 0.04), "{moisture:?}: {differences:?}");
    }
}

#[test]
fn runoff_conserves_water_through_the_blur() {
    let land = rough_terrain(1);
    let wet = land.map_cells(|column, _| f32::from(column < 8));
    let water = moisture::route_runoff(&land, &wet, 8.0).blurred(50.0);
    assert!((sum(&water) / (80.0 * 80.0 + 10.0 * 8.0 * 80.0) - 1.0).abs() < 1e-5);
}

#[test]
fn erosion_conserves_material() {
    let before = rough_terrain(2);
    let moved = |after: &Grid| {
        sum(&before.map_cells(|column, row| (after.get(column, row) - before.get(column, row)).abs()))
    };
    let mut after_thermal = before.clone();
    erosion::thermal(&mut after_thermal, &Thermal { passes: 300, talus: 10.0, ridge_hardness: 1.0 });
    let moved_m = moved(&after_thermal);
    let gained_m = sum(&after_thermal) - sum(&before);
    assert!(moved_m > 1000.0, "{moved_m} m moved");
    assert!(gained_m.abs() < 1e-3 * moved_m, "{gained_m} m gained of {moved_m} m moved");
    assert!(
        after_thermal
            .values
            .windows(2)
            .step_by(2)
            .all(|pair| (pair[0] - pair[1]).abs() / 12.5 < 11_f32.to_radians().tan())
    );

    let mut after_hydraulic = before.clone();
    let lost = erosion::hydraulic(&mut after_hydraulic, &Hydraulic::default());
    let moved_m = moved(&after_hydraulic);
    let gained_m = sum(&after_hydraulic) + lost - sum(&before);
    assert!(lost > 100.0, "{lost} m lost");
    assert!(gained_m.abs() < 1e-3 * moved_m, "{gained_m} m gained of {moved_m} m moved");
}

#[test]
fn a_conical_pit_fills_to_the_level_of_its_volume() {
    let ground =
        grid(200, 200, |place| 0.2 * place.length().min(400.0) - 0.2 * (place.length() - 400.0).max(0.0));
    let lakes = Lakes::fill(&ground, &edge_mask(&ground), 2.0, 0.0);
    // π·400²·2 m³ in a cone of radius 5h.
    let expected_m = (400.0_f32.powi(2) * 2.0 * 3.0 / 25.0).cbrt();
    assert!(
        (lakes.levels.get(100, 100) - expected_m).abs() < 0.2,
        "{} m for {expected_m} m",
        lakes.levels.get(100, 100)
    );
}

#[test]
fn lakes_fill_spill_and_merge() {
    // Two troughs between walls, with a pass of 5 between them and one of 8 out of the second.
    let profile = [0.0, 20.0, 9.0, 9.0, 9.0, 9.0, 4.0, 5.0, 0.0, 8.0, 0.0];
    let ground = Grid::from_fn(11, 1, Vec2::ONE, |column, _| profile[column]);
    let outlets: Vec<bool> = (0..11).map(|cell| !(2..=8).contains(&cell)).collect();
    let levels = |rain_m| [6, 8].map(|cell| Lakes::fill(&ground, &outlets, rain_m, 0.0).levels.values[cell]);
    assert_eq!(levels(0.125), [4.625, 0.25]);
    assert_eq!(levels(0.5), [5.0, 2.5]);
    assert_eq!(levels(1.5), [6.5, 6.5]);
    assert_eq!(levels(50.0), [8.0, 8.0]);
}

/// The level to which each cell could be flooded, by relaxing until nothing changes.
fn outlet_levels(ground: &Grid) -> Vec<f32> {
    let mut levels: Vec<f32> = edge_mask(ground)
        .into_iter()
        .zip(&ground.values)
        .map(|(edge, &height)| if edge { height } else { f32::MAX })
        .collect();
    loop {
        let lowered = |cell: usize| {
            ground
                .neighbours(cell)
                .map(|(next, _)| levels[next])
                .fold(levels[cell], f32::min)
                .max(ground.values[cell])
        };
        let next: Vec<f32> = (0..levels.len()).map(lowered).collect();
        if next == levels {
            return levels;
        }
        levels = next;
    }
}

#[test]
fn lakes_hold_all_the_rain_and_are_level_and_no_higher_than_their_outlets() {
    for seed in 0..6 {
        // Whole metres, as many files have them, make level ground and ties.
        let ground = rough_terrain(seed);
        let ground = if seed % 2 == 0 {
            ground.map_cells(|column, row| ground.get(column, row).round())
        } else {
            ground
        };
        let spill_levels = outlet_levels(&ground);
        for rain_m in [0.05, 1.0, 1000.0] {
            let lakes = Lakes::fill(&ground, &edge_mask(&ground), rain_m, 0.0);
            let held_m3 =
                sum(&ground.map_cells(|column, row| lakes.levels.get(column, row) - ground.get(column, row)))
                    * 12.5
                    * 12.5;
            let accounted_for = (held_m3 + lakes.lost_m3) / f64::from(rain_m * 1e6);
            assert!(held_m3 > 0.0, "{held_m3} m³ of {rain_m} m of rain, seed {seed}");
            assert!((accounted_for - 1.0).abs() < 1e-4, "{accounted_for} of {rain_m} m of rain, seed {seed}");
            for (cell, &level) in lakes.levels.values.iter().enumerate() {
                assert!(rain_m < 1000.0 || level.max(ground.values[cell]) == spill_levels[cell]);
                if !level.is_nan() {
                    assert!(level <= spill_levels[cell]);
                    assert!(
                        ground
                            .neighbours(cell)
                            .all(|(next, _)| lakes.levels.values[next] == level
                                || ground.values[next] >= level)
                    );
                }
            }
        }
    }
}

#[test]
fn every_river_runs_down_to_a_lake_the_sea_or_the_edge() {
    for (seed, lake_rain, water_level) in
        [(1, 0.0, None), (2, 0.3, None), (3, 50.0, None), (4, 0.5, Some(440.0))]
    {
        let site = site_of(
            rough_terrain(seed),
            &Climate { lake_rain, water_level, river_catchment: Some(1.0), ..Climate::default() },
        );
        let receivers: HashMap<usize, usize> =
            site.reaches.iter().map(|reach| (reach.cell, reach.receiver)).collect();
        assert!(site.reaches.len() > 30);
        for reach in &site.reaches {
            assert!(site.catchment_m2.values[reach.receiver] > site.catchment_m2.values[reach.cell]);
            assert!(
                receivers.contains_key(&reach.receiver)
                    || site.ground().is_edge(reach.receiver)
                    || !site.water_levels().values[reach.receiver].is_nan()
            );
        }
    }
}

#[test]
fn all_the_land_drains_through_the_edge() {
    let site = site_of(rough_terrain(5), &Climate { lake_rain: 1000.0, ..Climate::default() });
    let leaving_m2: f32 = edge_mask(site.ground())
        .iter()
        .zip(&site.catchment_m2.values)
        .filter(|(edge, _)| **edge)
        .map(|(_, area)| area)
        .sum();
    assert!((leaving_m2 - 1e6).abs() < 1.0);
}

#[test]
fn bicubic_interpolation_reproduces_a_parabola() {
    let bowl = grid(10, 10, |place| place.length_squared() / 1000.0);
    assert!((bowl.smooth_at(MIDDLE + Vec2::new(17.0, -80.0)) - (17.0 * 17.0 + 6400.0) / 1000.0).abs() < 1e-3);
}

#[test]
fn every_step_is_seeded_and_changes_the_land() {
    let land = |seed, steps: Vec<Step>| {
        Landscape { cells: 50, seed, steps, ..Landscape::default() }.generate(|_| true).unwrap().unwrap()
    };
    let base = Step::Noise(Noise { height: 400.0, ..Noise::default() });
    for step in Step::kinds() {
        let steps = vec![base.clone(), step.clone()];
        assert_eq!(land(1, steps.clone()), land(1, steps.clone()));
        assert_ne!(land(1, steps.clone()), land(2, steps.clone()));
        assert_ne!(land(1, steps), land(1, vec![base.clone()]), "{step:?}");
    }
}

#[test]
fn the_default_area_of_large_land_is_central_unless_the_centre_has_no_data() {
    let area = |height: fn(usize) -> f32| {
        Heightfield::new(5, (0..25).map(height).collect(), Vec2::splat(2000.0), None).unwrap().default_area()
    };
    assert_eq!(area(|_| 1.0), Area { x: 4500.0, y: 4500.0, width: 1000.0, height: 1000.0 });
    assert_eq!(
        area(|cell| if cell < 5 { 1.0 } else { f32::NAN }),
        Area { x: 4500.0, y: 8500.0, width: 1000.0, height: 1000.0 }
    );
}

#[test]
fn degenerate_grids_give_finite_factors() {
    let with_gaps = grid(30, 30, |place| if place.x.abs() < 200.0 { f32::NAN } else { place.y });
    for land in [grid(1, 1, cone), grid(1, 40, cone), grid(40, 1, cone), grid(2, 2, cone), with_gaps] {
        for (&moisture, water_level) in MoistureMethod::ALL.iter().zip([None, Some(9000.0)]) {
            let factors = factors_at(
                &site_of(land.clone(), &Climate { moisture, water_level, ..Climate::default() }),
                0.0,
                0.0,
            );
            assert!(
                [factors.altitude, factors.slope, factors.moisture, factors.wind, factors.sun]
                    .iter()
                    .all(|factor| (0.0..=1.0).contains(factor))
            );
        }
    }
}

#[test]
fn an_error_in_a_step_names_the_list_the_kind_and_the_field() {
    let steps = vec![Step::Dome(Dome::default()), Step::Noise(Noise { octaves: 99, ..Noise::default() })];
    let error = Landscape { steps, ..Landscape::default() }.check().unwrap_err().to_string();
    assert!(error.contains("`steps.Noise.octaves`"), "{error}");
}
