//! Elevation as it is downloaded: with sidecars, in archives, as tiles, and in binary and colour encodings.

use std::io::Write;

use eco_io::elevation::{self, Elevation, Overrides};
use glam::{DVec2, Vec2};

use crate::documents::fixture;
use crate::program::{Folder, assert_says, zip};

fn sample(name: &str) -> Elevation {
    elevation::read(&fixture(&format!("awkward/{name}")), Overrides::default()).unwrap()
}

fn sample_bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(&format!("awkward/{name}"))).unwrap()
}

/// Writes the files, and reads `name`.
fn read(name: &str, files: &[(&str, &[u8])]) -> Result<Elevation, String> {
    let folder = Folder::new();
    files.iter().for_each(|(name, bytes)| _ = folder.write(name, bytes));
    elevation::read(&folder.path(name), Overrides::default()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_range(read: &Elevation, low_m: f32, high_m: f32) {
    let found = Vec2::from(read.land.heights().range());
    assert!(found.abs_diff_eq(Vec2::new(low_m, high_m), 0.006), "{found}: {:?}", read.notes);
}

#[track_caller]
fn assert_is_the_sample_land(read: &Elevation) {
    assert_eq!(read.land.heights(), sample("land.tif").land.heights(), "{:?}", read.notes);
    assert_eq!(read.land.georeference().north_west, DVec2::new(500_000.0, 5_100_100.0));
}

/// Two columns of the sample land as an ESRI ASCII grid, from column `first`.
fn half(first: usize) -> Vec<u8> {
    let rows: String = (0..4).map(|row| format!("{} {}\n", 43 + first - row, 44 + first - row)).collect();
    format!("ncols 2\nnrows 4\nxllcorner {}\nyllcorner 5100000\ncellsize 25\n{rows}", 500_000 + 25 * first)
        .into_bytes()
}

#[test]
fn the_height_column_is_chosen_by_name_and_values_and_never_an_id() {
    let by_name = sample("dem-id-column.csv");
    assert_range(&by_name, 100.0, 102.5);
    assert_says(&by_name.notes.concat(), &["`DEM1` as elevation in m"]);

    let points = |headings: &str| format!("{headings}\n0,0,1,50\n0,100,2,60\n100,0,3,70\n100,100,4,80\n");
    assert_range(&read("a.csv", &[("a.csv", points("x,y,q,w").as_bytes())]).unwrap(), 50.0, 80.0);
    let feet =
        read("a.csv", &[("a.csv", points("Hochwert (ft),Rechtswert (ft),Nr,Höhe (ft)").as_bytes())]).unwrap();
    assert_eq!(format!("{:.2?}", feet.land.heights().values()), "[21.34, 24.38, 15.24, 18.29]");
    assert!(feet.land.heights().cell_m().abs_diff_eq(Vec2::splat(30.48), 1e-4));
    let both = read("a.csv", &[("a.csv", points("x,y,dsm,dtm").as_bytes())]).unwrap();
    assert_says(&both.notes.concat(), &["`dtm` is taken as elevation", "`dsm` could be", "`z`"]);
    assert_says(
        &read("a.csv", &[("a.csv", b"x,y,id\n0,0,1\n5,0,2\n0,5,3\n")]).unwrap_err(),
        &["can be the height"],
    );
}

#[test]
fn the_vertical_unit_is_read_in_every_dialect_and_leaves_the_cells_alone() {
    assert_range(&sample("feet-high.asc"), 12.19, 14.02);
    let projected = r#"PROJCS["UTM",GEOGCS["NAD83",UNIT["degree",0.01745]],PROJECTION["Transverse_Mercator"],UNIT["metre",1]]"#;
    for system in [
        format!(r#"COMPD_CS["both",{projected},VERT_CS["NAVD88",VERT_DATUM["NAVD",2005],UNIT["US survey foot",0.3048006],AXIS["Up",UP]]]"#),
        "COMPOUNDCRS[\"both\",\n PROJCRS[\"UTM\",BASEGEOGCRS[\"NAD83\"],CS[Cartesian,2],AXIS[\"E\",east,LENGTHUNIT[\"metre\",1]]],\n \
         VERTCRS[\"NAVD88\",CS[vertical,1],AXIS[\"H\",up,LENGTHUNIT[\"foot\",0.3048]]]]"
            .to_owned(),
        "Projection    UTM\r\nZone  13\r\nDatum NAD83\r\nZunits FEET\r\nUnits METERS\r\nParameters\r\n".to_owned(),
        "+proj=utm +zone=13 +datum=NAD83 +units=m +vunits=us-ft +no_defs".to_owned(),
        "EPSG:26913+6360".to_owned(),
    ] {
        let read = read("a.asc", &[("a.asc", &sample_bytes("feet-high.asc")), ("a.prj", system.as_bytes())]).unwrap();
        assert_range(&read, 12.19, 14.02);
        assert_eq!((read.land.heights().cell_m(), read.notes.len()), (Vec2::splat(25.0), 0), "{system}");
    }
}

#[test]
fn world_files_and_aux_xml_place_and_scale_a_grid() {
    assert_is_the_sample_land(&sample("world.tif"));
    let aux = "<PAMDataset><GeoTransform>10, 5, 0, 90, 0, -5</GeoTransform><PAMRasterBand band=\"1\"><NoDataValue>4.6E+01</NoDataValue>\
        <Offset>100</Offset><Scale>0.1</Scale></PAMRasterBand></PAMDataset>";
    let scaled =
        read("a.tif", &[("a.tif", &sample_bytes("land.tif")), ("a.tif.aux.xml", aux.as_bytes())]).unwrap();
    assert_range(&scaled, 104.0, 104.5);
    assert_eq!(
        (scaled.land.nodata_cells(), scaled.land.georeference().north_west),
        (1, DVec2::new(10.0, 90.0))
    );

    let error =
        read("a.tif", &[("a.tif", &sample_bytes("world.tif")), ("a.tfw", b"25\n0\n0\n")]).unwrap_err();
    assert_says(&error, &["a.tfw", "six numbers"]);
}

#[test]
fn binary_grids_are_read_by_their_headers() {
    assert_is_the_sample_land(&sample("grid.bil"));
    assert_is_the_sample_land(&sample("grid.hdr"));
    let heights = sample("land.tif").land.heights().values().to_vec();
    let floats: Vec<u8> = heights.iter().flat_map(|height| height.to_be_bytes()).collect();
    let header = b"ncols 4\nnrows 4\nxllcorner 500000\nyllcorner 5100000\ncellsize 25\nNODATA_value -9999\nbyteorder MSBFIRST";
    assert_is_the_sample_land(&read("a.flt", &[("a.flt", &floats), ("a.hdr", header)]).unwrap());
    let shorts: Vec<u8> = heights.iter().flat_map(|&height| (height as i16).to_le_bytes()).collect();
    let envi = b"ENVI\nsamples = 4\nlines = 4\nbands = 1\ndata type = 2\nbyte order = 0\nmap info = {UTM, 1, 1, 500000,\n 5100100, 25, 25, 33, North}";
    assert_is_the_sample_land(&read("a.bil", &[("a.bil", &shorts), ("a.hdr", envi)]).unwrap());

    assert_says(&read("a.flt", &[("a.flt", &floats)]).unwrap_err(), &[".hdr"]);
    assert_says(
        &read("a.flt", &[("a.flt", &floats[..60]), ("a.hdr", header)]).unwrap_err(),
        &["60 bytes", "64"],
    );
}

#[test]
fn archives_folders_and_adjacent_tiles_are_one_terrain() {
    let gzip = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let (west, east) = (half(0), half(2));
    let with_sidecar = zip(&[
        ("d/world.tif", &sample_bytes("world.tif")),
        ("d/world.tfw", &sample_bytes("world.tfw")),
        ("readme.txt", b"1 2 3"),
    ]);
    assert_is_the_sample_land(&read("a.zip", &[("a.zip", &with_sidecar)]).unwrap());
    assert_is_the_sample_land(&read("a.tif.gz", &[("a.tif.gz", &gzip(&sample_bytes("land.tif")))]).unwrap());
    assert_is_the_sample_land(
        &read("a.zip", &[("a.zip", &zip(&[("e.asc", &east), ("w.asc", &west), ("__MACOSX/._w.asc", b"?")]))])
            .unwrap(),
    );
    assert_is_the_sample_land(
        &read("d", &[("d/e.asc.gz", &gzip(&east)), ("d/w.asc", &west), ("d/preview.png", b"?")]).unwrap(),
    );
    assert_is_the_sample_land(
        &read("d", &[("d/e.zip", &zip(&[("e.asc", &east)])), ("d/w.zip", &zip(&[("w.asc", &west)]))])
            .unwrap(),
    );

    let folder = Folder::new();
    folder.write("w.asc", &west);
    folder.write("e.asc", &east);
    assert_eq!(folder.json("terrain e.asc w.asc")["columns"], 4);
    folder.run("simulate --terrain e.asc --terrain w.asc --years 5 --save a.sylva");
    assert_eq!(folder.json("simulate --resume a.sylva --years 6")["year"], 6);

    let text = String::from_utf8(west.clone()).unwrap();
    for (other, cause) in [
        (text.replace("500000", "500060"), "line up"),
        (text.replace("\n4", "\n5"), "same ground"),
        (text.replace("500000", "9e12"), "far apart"),
    ] {
        assert_says(&read("d", &[("d/a.asc", &west), ("d/b.asc", other.as_bytes())]).unwrap_err(), &[cause]);
    }
    assert_says(
        &read("a.zip", &[("a.zip", &zip(&[("a.pdf", b"%PDF-")]))]).unwrap_err(),
        &["no elevation file"],
    );
}

#[test]
fn terrarium_and_terrain_rgb_tiles_are_decoded() {
    assert_range(&sample("terrarium.png"), 1000.0, 1040.0);

    // 1000 m is 110,000 tenths above −10,000 m, which is 1, 173, 176.
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_fn(4, 4, |column, _| image::Rgb([1, 173, 176 + 10 * column as u8]))
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    let tile = read("16/32768/32767.png", &[("16/32768/32767.png", png.get_ref())]).unwrap();
    assert_range(&tile, 1000.0, 1003.0);
    // The equator is 40,075,017 m long.
    assert!((tile.land.heights().cell_m().x - 40_075_017.0 / 65536.0 / 4.0).abs() < 0.01);
}

#[test]
fn a_geotiffs_mask_leaves_gaps_and_a_negative_y_scale_is_noted() {
    let masked = elevation::read(&fixture("masked.tif"), Overrides::default()).unwrap();
    let gaps: Vec<usize> = (0..16).filter(|&cell| masked.land.heights().values()[cell].is_nan()).collect();
    assert_eq!(gaps, [3, 9]);

    let mut bytes = sample_bytes("land.tif");
    let scale = bytes.windows(16).position(|window| window == [25_f64.to_le_bytes(); 2].concat()).unwrap();
    bytes[scale + 8..scale + 16].copy_from_slice(&(-25_f64).to_le_bytes());
    assert_says(&read("a.tif", &[("a.tif", &bytes)]).unwrap().notes.concat(), &["y scale is negative"]);
}
