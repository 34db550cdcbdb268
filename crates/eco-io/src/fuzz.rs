//! Every reader, given good files that have been damaged at random. `PROPTEST_CASES` sets how many.

use std::path::Path;
use std::sync::Arc;

use eco_core::forest::{Event, Habitat, Happening, Run, Scenario, StemTable};
use eco_core::terrain::{Climate, Heightfield, Site};
use eco_core::tree::{Detail, Season, Skeleton, TreeMesh};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::foreign::tests::{ARBARO, CLASSIC, KEYWORDED, TOVARYS};
use crate::{Attachments, Error, elevation, plan, presets, run, scenario, species};

const SPLINTERS: &str =
    "0|-1|9|1e39|1e-40|4294967296|NaN|inf|-|.|,|;|\t| |\n|\r|\"|'|(|)|[|]|{|}|<|>|=|#|é|\u{feff}|\0|𝔸";

#[derive(Clone, Debug)]
enum Damage {
    Insert(&'static str),
    /// Of the next number.
    Replace(&'static str),
    Remove(usize),
    Repeat(usize),
    Flip(u8),
}

fn damages() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let splinter = || prop::sample::select(SPLINTERS.split('|').collect::<Vec<_>>());
    let number = prop::sample::select(SPLINTERS.split('|').take(8).collect::<Vec<_>>());
    let damage = prop_oneof![
        splinter().prop_map(Damage::Insert),
        number.prop_map(Damage::Replace),
        (1..40_usize).prop_map(Damage::Remove),
        (1..40_usize).prop_map(Damage::Repeat),
        any::<u8>().prop_map(Damage::Flip)
    ];
    prop::collection::vec((any::<Index>(), damage), 1..4)
}

fn damaged(good: &[u8], damages: &[(Index, Damage)]) -> Vec<u8> {
    let mut bytes = good.to_vec();
    for (place, damage) in damages {
        let Some(at) = (!bytes.is_empty()).then(|| place.index(bytes.len())) else { break };
        let up_to = |length: usize| at..(at + length).min(bytes.len());
        let (range, with) = match *damage {
            Damage::Insert(splinter) => (at..at, splinter.as_bytes().to_vec()),
            Damage::Replace(number) => {
                let start = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
                (
                    start
                        ..start
                            + bytes[start..]
                                .iter()
                                .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
                                .count(),
                    number.as_bytes().to_vec(),
                )
            }
            Damage::Remove(length) => (up_to(length), Vec::new()),
            Damage::Repeat(length) => (at..at, bytes[up_to(length)].to_vec()),
            Damage::Flip(bits) => (up_to(1), vec![bytes[at] ^ bits]),
        };
        bytes.splice(range, with);
    }
    bytes
}

/// What a reader makes of a file, or nothing if it refuses it, which it must do by name.
fn read<T>(name: &str, bytes: &[u8], reader: impl FnOnce(&Path) -> Result<T, Error>) -> Option<T> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    reader(&folder.path().join(name))
        .inspect_err(|error| assert!(error.to_string().contains(name), "{error}"))
        .ok()
}

fn habitat_on(land: Arc<Heightfield>, climate: &Climate) -> Option<Arc<Habitat>> {
    let mut area = land.whole();
    (area.width, area.height) = (area.width.min(72.0), area.height.min(72.0));
    Habitat::new(Arc::new(Site::new(land, climate).ok()?), Some(area)).ok().map(Arc::new)
}

fn is_sound(run: &mut Run) -> bool {
    _ = run.go_to(run.forest().year() + 6);
    run.forest().census().iter().all(|census| census.cover.is_finite())
        && run.forest().plants().iter().all(|plant| (0.0..=1.0).contains(&plant.size))
}

fn small_land() -> Arc<Heightfield> {
    Arc::new(Heightfield::new(4, (0..16_u8).map(f32::from).collect(), glam::Vec2::splat(10.0), None).unwrap())
}

fn geotiff() -> Vec<u8> {
    let file = tempfile::Builder::new().suffix(".tif").tempfile().unwrap();
    elevation::write_geotiff(
        file.path(),
        &Site::new(small_land(), &Climate::default()).unwrap(),
        eco_core::terrain::Layer::Elevation,
    )
    .unwrap();
    std::fs::read(file.path()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn species(which in 0..5_usize, damages in damages()) {
        let (name, good) = [("a.xml", ARBARO), ("a.cfg", TOVARYS), ("a.ls", CLASSIC), ("a.ls", KEYWORDED), ("a.ron", include_str!("../../../presets/species/tajic-a.ron"))][which];
        if let Some(species) = read(name, &damaged(good.as_bytes(), &damages), species::read) && let Ok(tree) = Skeleton::grow(&species.shape, 1) {
            let mesh = TreeMesh::build(&tree, &species.look, Season::Summer, Detail::new(Some(2000), 0));
            prop_assert!(mesh.wood.vertices.iter().chain(&mesh.foliage_mesh().vertices).all(|vertex| vertex.position().is_finite()));
        }
    }

    #[test]
    fn scenarios(damages in damages()) {
        if let Some(scenario) = read("a.ron", &damaged(include_bytes!("../../../tests/fixtures/scenario-v1.ron"), &damages), scenario::read) {
            prop_assert!(scenario::parse(&crate::ron_file::to_text(&scenario).unwrap()).is_ok_and(|again| again == scenario));
        }
    }

    #[test]
    fn terrains(which in 0..3_usize, damages in damages()) {
        let asc = b"ncols 3\nnrows 2\nxllcorner 500000.5\nyllcorner 6000000\ncellsize 10\nnodata_value -9999\n1 2.5 3\n4 -9999 6\n".to_vec();
        let xyz = b"x,y,z\n0,0,1\n10,0,2.5\n20,0,3\n0,10,4\n10,10,5\n20,10,6\n".to_vec();
        let (name, good) = [("a.asc", asc), ("a.xyz", xyz), ("a.tif", geotiff())][which].clone();
        let land = read(name, &damaged(&good, &damages), |path| elevation::read(path, elevation::Overrides::new(None, None))).map(|read| read.land);
        if let Some(habitat) = land.filter(|land| land.heights().values().len() < 10_000).and_then(|land| habitat_on(Arc::new(land), &Climate::default())) {
            let shrub = [presets::species("shrub").unwrap()];
            let plan = plan::prepare(&Scenario::default(), &shrub, &habitat, &mut Attachments::default()).unwrap().plan;
            prop_assert!(is_sound(&mut Run::new(habitat, plan).unwrap()));
        }
    }

    #[test]
    fn stems(which in 0..2_usize, damages in damages()) {
        let good = ["x;y;Baumart;BHD (cm);H;Alter\n10,5;20;PIAB;31;22,5;60\n12;21;\"Picea abies\";14;NA;\n", "x y d\n1 -2 3\n 4.5\t5 6\n"][which];
        let (habitat, spruce) = (habitat_on(small_land(), &Climate::default()).unwrap(), [presets::species("spruce").unwrap()]);
        let prepare = |path: &Path| {
            let (mut scenario, mut table) = (Scenario::default(), StemTable::default());
            table.path = path.to_string_lossy().into_owned();
            scenario.events.push(Event::new(0, Happening::Stems(table)));
            plan::prepare(&scenario, &spruce, &habitat, &mut Attachments::default())
        };
        if let Some(prepared) = read("a.csv", &damaged(good.as_bytes(), &damages), prepare) {
            prop_assert!(is_sound(&mut Run::new(habitat, prepared.plan).unwrap()));
        }
    }

    /// The damage is under a good checksum, as only a faulty writer could leave it.
    #[test]
    fn saved_runs(damages in damages()) {
        let body = run::decode_container(include_bytes!("../../../tests/fixtures/run-v1.sylva")).unwrap();
        if let Some(mut saved) = read("a.sylva", &run::encode_container(&damaged(&body, &damages)).unwrap(), run::read)
            && let Some(habitat) = habitat_on(saved.land.clone(), &saved.scenario.climate)
            && let Ok(prepared) = plan::prepare(&saved.scenario, &saved.species, &habitat, &mut saved.attachments)
            && let Ok(mut run) = Run::resume(habitat, prepared.plan, &saved.moment)
        {
            prop_assert!(is_sound(&mut run));
        }
    }
}
