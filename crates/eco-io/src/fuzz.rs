//! Mutation fuzzing of every reader. `PROPTEST_CASES` sets the number of cases.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use eco_core::forest::{
    CalibratedSettings, ClimateSource, Event, EventKind, ForestModel, Habitat, Run, RunState, Scenario,
    StemTable,
};
use eco_core::terrain::{Climate, Heightfield, Site};
use eco_core::tree::{Detail, Season, Skeleton, TreeMesh};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::import::tests::{ARBARO, CLASSIC, KEYWORDED, TOVARYS};
use crate::{Attachments, Error, elevation, plan, presets, run, scenario, species};

/// The first `NUMBER_TOKENS` of `TOKENS` are numbers.
const NUMBER_TOKENS: usize = 8;
const TOKENS: &str =
    "0|-1|9|1e39|1e-40|4294967296|NaN|inf|-|.|,|;|\t| |\n|\r|\"|'|(|)|[|]|{|}|<|>|=|#|é|\u{feff}|\0|𝔸";

const CLIMATE_NORMALS: &str = include_str!("../../../tests/fixtures/climate.csv");

#[derive(Clone, Debug)]
enum Mutation {
    Insert(&'static str),
    /// Replaces the next number.
    ReplaceNumber(&'static str),
    Remove(usize),
    Repeat(usize),
    FlipBits(u8),
}

fn mutations() -> impl Strategy<Value = Vec<(Index, Mutation)>> {
    let token = || prop::sample::select(TOKENS.split('|').collect::<Vec<_>>());
    let number = prop::sample::select(TOKENS.split('|').take(NUMBER_TOKENS).collect::<Vec<_>>());
    let mutation = prop_oneof![
        token().prop_map(Mutation::Insert),
        number.prop_map(Mutation::ReplaceNumber),
        (1..40_usize).prop_map(Mutation::Remove),
        (1..40_usize).prop_map(Mutation::Repeat),
        any::<u8>().prop_map(Mutation::FlipBits)
    ];
    prop::collection::vec((any::<Index>(), mutation), 1..4)
}

fn mutated(valid: &[u8], mutations: &[(Index, Mutation)]) -> Vec<u8> {
    let mut bytes = valid.to_vec();
    for (place, mutation) in mutations {
        let Some(at) = (!bytes.is_empty()).then(|| place.index(bytes.len())) else { break };
        let up_to = |length: usize| at..(at + length).min(bytes.len());
        let (range, with) = match *mutation {
            Mutation::Insert(token) => (at..at, token.as_bytes().to_vec()),
            Mutation::ReplaceNumber(number) => {
                let start = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
                let length =
                    bytes[start..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
                (start..start + length, number.as_bytes().to_vec())
            }
            Mutation::Remove(length) => (up_to(length), Vec::new()),
            Mutation::Repeat(length) => (at..at, bytes[up_to(length)].to_vec()),
            Mutation::FlipBits(bits) => (up_to(1), vec![bytes[at] ^ bits]),
        };
        bytes.splice(range, with);
    }
    bytes
}

/// The reader's result, or `None` if it refuses the file. Its error must name the file.
fn read<T>(name: &str, bytes: &[u8], reader: impl FnOnce(&Path) -> Result<T, Error>) -> Option<T> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    reader(&folder.path().join(name))
        .inspect_err(|error| assert!(error.to_string().contains(name), "{error}"))
        .ok()
}

/// A habitat in the corner of `land`, small enough to simulate in every case.
fn habitat_on(land: Arc<Heightfield>, climate: &Climate) -> Option<Arc<Habitat>> {
    const MAX_SIDE_M: f32 = 72.0;
    let mut area = land.extent();
    area.width = area.width.min(MAX_SIDE_M);
    area.height = area.height.min(MAX_SIDE_M);
    Habitat::new(Arc::new(Site::new(land, climate).ok()?), Some(area)).ok().map(Arc::new)
}

/// The run in a file with this body, unless it is refused or its growth area is too large to be quick.
fn resume(body: &[u8]) -> Option<Run> {
    const MAX_HECTARES: f64 = 10.0;
    let mut saved = read("a.sylva", &run::encode_container(body).unwrap(), run::read)?;
    let area = saved.scenario.area.unwrap_or(saved.land.default_area());
    let area = Some(area).filter(|area| area.hectares() <= MAX_HECTARES)?;
    let site = Site::new(saved.land.clone(), &saved.scenario.climate).ok()?;
    let habitat = Arc::new(Habitat::new(Arc::new(site), Some(area)).ok()?);
    let prepared = plan::prepare(&saved.scenario, &saved.species, &habitat, &mut saved.attachments).ok()?;
    Run::resume(habitat, prepared.plan, &saved.moment).ok()
}

fn saved_run_body() -> Vec<u8> {
    run::decode_container(include_bytes!("../../../tests/fixtures/run-v1.sylva")).unwrap()
}

fn calibrated_scenario(climate: ClimateSource) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.species = vec!["spruce".to_owned()];
    scenario.model = ForestModel::Calibrated(CalibratedSettings::new(climate));
    scenario
}

/// A run of the calibrated model with a climate table, old enough to be mostly trees, deadwood and history.
static CALIBRATED_RUN_BODY: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("climate.csv");
    std::fs::write(&table, CLIMATE_NORMALS).unwrap();
    let mut scenario = calibrated_scenario(ClimateSource::File(table.to_string_lossy().into_owned()));
    let events = ["(year: 97, what: Wildfire(hours: 0.1))", "(year: 99, every: 3, what: Storm())"];
    scenario.events = events.map(|event| crate::scenario::parse_event(event).unwrap()).to_vec();
    let spruce = [presets::species("spruce").unwrap()];
    let habitat = habitat_on(small_land(), &Climate::default()).unwrap();
    let mut attachments = Attachments::default();
    let plan = plan::prepare(&scenario, &spruce, &habitat, &mut attachments).unwrap().plan;
    let mut run = Run::new(habitat, plan).unwrap();
    run.go_to(100).unwrap();
    assert!(!run.forest().deadwood().is_empty(), "there is no deadwood to mutate");
    let state = RunState::new(run.forest(), run.history());
    let saved = run::SavedRun::new(&scenario, &spruce, small_land(), &attachments, state).unwrap();
    let path = folder.path().join("a.sylva");
    run::write(&path, &saved).unwrap();
    run::decode_container(&std::fs::read(path).unwrap()).unwrap()
});

/// Input that was accepted must simulate without an error, and give valid numbers.
fn check_simulates(mut run: Run) -> Result<(), TestCaseError> {
    const YEARS: u32 = 6;
    let year = run.forest().year() + YEARS;
    prop_assert_eq!(run.go_to(year), Ok(()));
    prop_assert_eq!(run.forest().year(), year);
    for census in run.forest().census() {
        prop_assert!(census.cover.is_finite(), "the cover is {}", census.cover);
    }
    for plant in run.forest().individuals() {
        let height = plant.relative_height;
        prop_assert!((0.0..=1.0).contains(&height), "a plant's relative height is {height}");
    }
    if let Some(stand) = run.forest().stand() {
        let total = stand.total;
        for figure in [total.basal_area_m2_ha, total.top_height_m, total.volume_m3_ha, total.deadwood_m3_ha] {
            prop_assert!(figure.is_finite(), "the stand has {total:?}");
        }
    }
    Ok(())
}

/// If it did not, no mutated run would reach the simulation either.
#[test]
fn the_unmutated_run_resumes_and_simulates() {
    check_simulates(resume(&saved_run_body()).expect("the run resumes")).unwrap();
    check_simulates(resume(&CALIBRATED_RUN_BODY).expect("the calibrated run resumes")).unwrap();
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

/// Valid files of the other tree formats, by name.
const TREE_FILES: [(&str, &str); 5] = [
    ("a.l", "Twig { ; a note\n Angle 12\n Axiom ++F\n F=F[@.6+F]!\\20D|G\n}\n"),
    ("a.lpy", include_str!("../../../tests/fixtures/awkward/twig.lpy")),
    (
        "a.txt",
        "n=3, δ=25°\n#define r 0.5 /* a */\n#ignore: +−\nω : A(1)\np1 : A(s) : s=1 → F\n [∧A(s∗r)]\n(F -(0.5)-> FF), (F .5 → F)\nB=Λ",
    ),
    (
        "a.py",
        "# A\n{'shape': '7', 'levels': 2, 'scale': 5.0, 'curveRes': (3, 2, 1, 1), 'branches': (0, 9, 0, 0), 'prune': True, 'leaves': 4}",
    ),
    (
        "a.py",
        "\"\"\" A \"\"\"\nparams = {'g_scale': 5, 'levels': 2, 'branches': [2, 9], 'leaf_blos_num': 4, 'tropism': [0, 0, 1], 'leaf_shape': 2}",
    ),
];

const STEM_TABLES: [&str; 6] = [
    "x;y;Baumart;BHD (cm);H;Alter\n10,5;20;PIAB;31;22,5;60\n12;21;\"Picea abies\";14;NA;\n",
    "x y d\n1 -2 3\n 4.5\t5 6\n",
    "plot,tag,year,azimuth,distance,dbh,status\nA,1,2005,90,10,30,alive\nA,1,2015,90,10,33,dead\nA,2,2015,10,4,9,1\n",
    "species,dbh,n/ha\nspruce,10-20,300\nspruce,>40,25.5\n",
    "lat,lon,height_2010,height_2020\n46°03'13.32″N,15.0002,20,21\n46.05375,15.0003,9,11\n",
    r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"h":20},"geometry":{"type":"Point","coordinates":[15.0002,46.0537]}}]}"#,
];

fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in files {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut writer, contents).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A file of `tests/fixtures`, with its name.
fn fixture(path: &str) -> (String, Vec<u8>) {
    let bytes =
        std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures").join(path)).unwrap();
    (path.rsplit('/').next().unwrap().to_owned(), bytes)
}

/// Rasters with their sidecars.
fn downloads() -> Vec<Vec<(String, Vec<u8>)>> {
    let aux = "<PAMDataset><SRS>EPSG:32633</SRS><PAMRasterBand band='1'><Scale>2</Scale></PAMRasterBand></PAMDataset>";
    let east = "ncols 2\nnrows 2\nxllcorner 500100\nyllcorner 5100000\ncellsize 25\n1 2\n3 4\n";
    vec![
        vec![fixture("awkward/grid.bil"), fixture("awkward/grid.hdr")],
        vec![
            fixture("awkward/world.tif"),
            fixture("awkward/world.tfw"),
            ("world.tif.aux.xml".to_owned(), aux.into()),
        ],
        vec![
            fixture("awkward/feet-high.asc"),
            fixture("awkward/feet-high.prj"),
            ("east.asc".to_owned(), east.into()),
        ],
        vec![fixture("awkward/terrarium.png")],
        vec![fixture("awkward/dem-id-column.csv")],
        vec![fixture("masked.tif")],
    ]
}

/// An archive of `files` in which one of them is mutated, or else the archive itself.
fn mutated_archive(
    mut files: Vec<(String, Vec<u8>)>,
    target: Index,
    mutations: &[(Index, Mutation)],
) -> Vec<u8> {
    let target = target.index(files.len() + 1);
    match files.get_mut(target) {
        Some((_, contents)) => *contents = mutated(contents, mutations),
        None => return mutated(&zipped(&files), mutations),
    }
    zipped(&files)
}

fn check_stems(name: &str, valid: &[u8], changed: &[u8], is_calibrated: bool) -> Result<(), TestCaseError> {
    let habitat = habitat_on(small_land(), &Climate::default()).unwrap();
    let species = ["spruce", "beech"].map(|name| presets::species(name).unwrap());
    let prepare = |path: &Path| {
        let station = ClimateSource::Station("schwerin".to_owned());
        let mut scenario = if is_calibrated { calibrated_scenario(station) } else { Scenario::default() };
        let mut table = StemTable::default();
        table.path = path.to_string_lossy().into_owned();
        scenario.events.push(Event::new(0, EventKind::Stems(table)));
        _ = crate::file_kind::of(path);
        plan::prepare(&scenario, &species, &habitat, &mut Attachments::default())
    };
    prop_assert!(read(name, valid, prepare).is_some(), "the unchanged table is refused");
    read(name, changed, prepare)
        .map_or(Ok(()), |prepared| check_simulates(Run::new(habitat.clone(), prepared.plan).unwrap()))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn species(which in 0..10_usize, mutations in mutations()) {
        let (name, valid) = [("a.xml", ARBARO), ("a.cfg", TOVARYS), ("a.ls", CLASSIC), ("a.ls", KEYWORDED), ("a.ron", include_str!("../../../presets/species/tajic-a.ron"))].into_iter().chain(TREE_FILES).nth(which).unwrap();
        prop_assert!(read(name, valid.as_bytes(), species::read).is_some(), "the unchanged file is refused");
        if let Some(species) = read(name, &mutated(valid.as_bytes(), &mutations), species::read) && let Ok(tree) = Skeleton::grow(&species.shape, 1) {
            let mesh = TreeMesh::build(&tree, &species.look, Season::Summer, Detail::new(Some(2000), 0));
            prop_assert!(mesh.wood.vertices.iter().chain(&mesh.foliage_mesh().vertices).all(|vertex| vertex.position().is_finite()));
        }
    }

    #[test]
    fn scenarios(which in 0..2_usize, mutations in mutations()) {
        let valid = [include_str!("../../../tests/fixtures/scenario-v1.ron"), include_str!("../../../tests/fixtures/scenario-v2.ron")][which];
        if let Some(scenario) = read("a.ron", &mutated(valid.as_bytes(), &mutations), scenario::read) {
            prop_assert!(scenario::parse(&crate::ron_file::to_text(&scenario).unwrap()).is_ok_and(|again| again == scenario));
        }
    }

    #[test]
    fn terrains(which in 0..3_usize, mutations in mutations()) {
        let asc = b"ncols 3\nnrows 2\nxllcorner 500000.5\nyllcorner 6000000\ncellsize 10\nnodata_value -9999\n1 2.5 3\n4 -9999 6\n".to_vec();
        let xyz = b"x,y,z\n0,0,1\n10,0,2.5\n20,0,3\n0,10,4\n10,10,5\n20,10,6\n".to_vec();
        let (name, valid) = [("a.asc", asc), ("a.xyz", xyz), ("a.tif", geotiff())][which].clone();
        let land = read(name, &mutated(&valid, &mutations), |path| elevation::read(path, elevation::Overrides::new(None, None))).map(|read| read.land);
        if let Some(habitat) = land.filter(|land| land.heights().values().len() < 10_000).and_then(|land| habitat_on(Arc::new(land), &Climate::default())) {
            let shrub = [presets::species("shrub").unwrap()];
            let plan = plan::prepare(&Scenario::default(), &shrub, &habitat, &mut Attachments::default()).unwrap().plan;
            check_simulates(Run::new(habitat, plan).unwrap())?;
        }
    }

    #[test]
    fn stems(which in 0..STEM_TABLES.len(), is_calibrated in any::<bool>(), mutations in mutations()) {
        let valid = STEM_TABLES[which].as_bytes();
        check_stems("a.csv", valid, &mutated(valid, &mutations), is_calibrated)?;
    }

    #[test]
    fn yield_tables(mutations in mutations()) {
        let valid = "Fichte\nBonität;Alter;Oberhöhe (m);Vorrat\nI;20;9,5;40\n;40;19,25;260\nII;20;7;10\n".as_bytes();
        let parse = |bytes: &[u8]| crate::yield_table::read(Path::new("a.csv"), bytes).ok();
        prop_assert_eq!(parse(valid).map(|(table, _)| table.curves.len()), Some(2));
        for curve in parse(&mutated(valid, &mutations)).into_iter().flat_map(|(table, _)| table.curves) {
            for [age, height_m] in curve.points(crate::message::Role::TopHeight) {
                prop_assert!(age >= 0.0 && (height_m.is_nan() || (0.0..=130.0).contains(&height_m)), "{age}, {height_m}");
            }
        }
    }

    #[test]
    fn workbooks(is_ods in any::<bool>(), target in any::<Index>(), mutations in mutations()) {
        let (name, valid) = fixture(if is_ods { "stems.ods" } else { "awkward/stems.xlsx" });
        let parts = crate::archive::unzip(&valid, &mut crate::archive::Budget::new(1 << 20), |_| true).unwrap();
        check_stems(&name, &valid, &mutated_archive(parts, target, &mutations), false)?;
    }

    #[test]
    fn archives_and_sidecars(files in prop::sample::select(downloads()), target in any::<Index>(), mutations in mutations()) {
        let read_land = |path: &Path| elevation::read(path, elevation::Overrides::default()).map(|read| read.land);
        prop_assert!(read("a.zip", &zipped(&files), read_land).is_some(), "the unchanged archive is refused");
        if let Some(land) = read("a.zip", &mutated_archive(files, target, &mutations), read_land) {
            let (low_m, high_m) = land.heights().range();
            prop_assert!(low_m.is_finite() && low_m <= high_m, "the heights run from {low_m} to {high_m}");
            // The coordinate system must not upset the projection either.
            elevation::Reprojection::from_degrees(land.georeference()).inspect(|found| _ = found.apply(glam::DVec2::new(15.0, 46.0)));
        }
    }

    #[test]
    fn climate_tables(which in 0..2_usize, mutations in mutations()) {
        let months = (0..24).map(|index| format!("Bern;{}-{:02};{},5;{}\n", 1990 + index / 12, 1 + index % 12, index % 12, 60 + index));
        let series = format!("Station;Date;T (°C);Rain [mm]\n{}", months.collect::<String>());
        let habitat = habitat_on(small_land(), &Climate::default()).unwrap();
        let spruce = [presets::species("spruce").unwrap()];
        let prepare = |path: &Path| {
            let scenario = calibrated_scenario(ClimateSource::File(path.to_string_lossy().into_owned()));
            plan::prepare(&scenario, &spruce, &habitat, &mut Attachments::default())
        };
        let valid = [CLIMATE_NORMALS, &series][which].as_bytes();
        prop_assert!(read("a.csv", valid, prepare).is_some());
        if let Some(prepared) = read("a.csv", &mutated(valid, &mutations), prepare) {
            check_simulates(Run::new(habitat, prepared.plan).unwrap())?;
        }
    }

    #[test]
    fn calibrated_saved_runs(mutations in mutations()) {
        if let Some(run) = resume(&mutated(&CALIBRATED_RUN_BODY, &mutations)) {
            check_simulates(run)?;
        }
    }

    /// The body is mutated before its checksum is computed, so that the parser sees it.
    #[test]
    fn saved_runs(mutations in mutations()) {
        if let Some(run) = resume(&mutated(&saved_run_body(), &mutations)) {
            check_simulates(run)?;
        }
    }
}
