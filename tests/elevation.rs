//! Elevation files, written here byte by byte or with the `tiff` and `image` crates.

use std::io::Cursor;

use eco_core::terrain::Heightfield;
use eco_io::elevation::{self, Elevation, Overrides};
use glam::{DVec2, Vec2};
use tiff::encoder::{Compression, Predictor, TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::program::{Folder, assert_says};

/// Three columns and two rows, north first, with one gap.
const HEIGHTS: [f32; 6] = [10.5, 11.0, 12.0, -3.25, f32::NAN, 15.0];

// GeoKey IDs.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_CRS: u16 = 2048;
const ANGULAR_UNITS: u16 = 2054;
const PROJECTED_CRS: u16 = 3072;
const PROJECTION_METHOD: u16 = 3075;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;

// GeoKey values.
const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const MERCATOR: u16 = 7;
const METRE: u16 = 9001;
const FOOT: u16 = 9002;
const GRAD: u16 = 9105;
const USER_DEFINED: u16 = 32767;

fn try_read(name: &str, bytes: impl AsRef<[u8]>, overrides: Overrides) -> Result<Elevation, String> {
    elevation::read(&Folder::new().write(name, bytes), overrides).map_err(|error| error.to_string())
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Elevation {
    try_read(name, bytes, Overrides::default()).unwrap()
}

#[track_caller]
fn assert_is_the_sample(land: &Heightfield) {
    assert_eq!(format!("{:?}", land.heights().values()), format!("{HEIGHTS:?}"));
    assert_eq!((land.heights().columns(), land.heights().cell_m()), (3, Vec2::splat(25.0)));
    assert_eq!(land.georeference().north_west, DVec2::new(5000.0, 7050.0));
}

/// A GeoTIFF of three columns whose first cell has its corner at `corner`, with GeoKeys as `[key, value]`.
fn geotiff(values: &[f32], corner: [f64; 2], step: [f64; 2], keys: &[[u16; 2]]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = tiff.new_image::<colortype::Gray32Float>(3, values.len() as u32 / 3).unwrap();
    let directory: Vec<u16> = [1, 1, 0, keys.len() as u16]
        .into_iter()
        .chain(keys.iter().flat_map(|&[key, code]| [key, 0, 1, code]))
        .collect();
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[step[0], step[1], 0.0][..]).unwrap();
    image
        .encoder()
        .write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner[0], corner[1], 0.0][..])
        .unwrap();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
    image.write_data(values).unwrap();
    bytes.into_inner()
}

#[test]
fn esri_ascii_reads_the_same_however_it_is_formatted() {
    let plain = "ncols 3\nnrows 2\nxllcorner 5000\nyllcorner 7000\ncellsize 25\nNODATA_value -1\n10.5 11 12\n-3.25 -1 15\n";
    let utf16: Vec<u8> = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_is_the_sample(&read("a.asc", utf16).land);
    for text in [
        plain.to_owned(),
        format!("\u{feff}{}", plain.to_uppercase().replace('\n', "\r\n")),
        format!("Survey of 3 May 2020\n\n{}", plain.replace(' ', ";").replace('.', ",")),
        plain
            .replace("xllcorner 5000", "xllcenter 5012.5")
            .replace("yllcorner 7000", "yllcenter 7012.5")
            .replace("12\n", "12 "),
        plain.replace("NODATA_value -1\n", "").replace("-1", "-9999"),
        plain.replace(' ', ","),
    ] {
        assert_is_the_sample(&read("a.txt", text).land);
    }
}

#[test]
fn xyz_reads_the_same_in_any_order_and_with_any_separator() {
    let plain =
        "5062.5 7012.5 15\n5012.5 7037.5 10.5\n5012.5 7012.5 -3.25\n5062.5 7037.5 12\n5037.5 7037.5 11\n";
    let swapped: String = plain
        .lines()
        .map(|line| line.split(' ').collect::<Vec<_>>())
        .map(|f| format!("p,{},{},{}\n", f[2], f[1], f[0]))
        .collect();
    for text in [
        plain.to_owned(),
        format!("# a comment\nx,y,z\n{}", plain.replace(' ', ",")),
        format!(
            "Survey 3 5 2020\n;;\nEast;North;Height (m)\n{};;\n",
            plain.replace(' ', ";").replace('.', ",")
        ),
        plain.replace(' ', "\t").replace('\n', "\r") + "5037.5\t7012.5\tNA",
        plain.replace(' ', ", "),
        plain.replace('.', ","),
        format!("id,Elevation,Northing,Easting\n{swapped}"),
    ] {
        assert_is_the_sample(&read("a.xyz", text).land);
    }
}

#[test]
fn a_geotiff_keeps_north_up_and_its_origin() {
    let projected = [[MODEL_TYPE, PROJECTED], [LINEAR_UNITS, METRE]];
    assert_is_the_sample(&read("a.tif", geotiff(&HEIGHTS, [5000.0, 7050.0], [25.0, 25.0], &projected)).land);
    let south_first = [&HEIGHTS[3..], &HEIGHTS[..3]].concat();
    assert_is_the_sample(
        &read("a.tif", geotiff(&south_first, [5000.0, 7000.0], [25.0, -25.0], &projected)).land,
    );
    assert_is_the_sample(
        &read(
            "a.tif",
            geotiff(
                &HEIGHTS,
                [5012.5, 7037.5],
                [25.0, 25.0],
                &[[MODEL_TYPE, PROJECTED], [RASTER_TYPE, PIXEL_IS_POINT]],
            ),
        )
        .land,
    );
}

#[test]
fn degrees_feet_and_projections_give_metres_and_a_latitude() {
    // At 60°, a degree of longitude is 55,800 m and one of latitude 111,412 m.
    let land = read(
        "a.tif",
        geotiff(
            &HEIGHTS,
            [10.0, 60.001],
            [0.001, 0.001],
            &[[MODEL_TYPE, GEOGRAPHIC], [GEOGRAPHIC_CRS, 4326]],
        ),
    )
    .land;
    assert!(land.heights().cell_m().abs_diff_eq(Vec2::new(55.8, 111.412), 0.01));

    // UTM zone 59 south, 4,800 km from the equator.
    let land = read(
        "a.tif",
        geotiff(
            &HEIGHTS,
            [500_000.0, 5_200_000.0],
            [8.0, 8.0],
            &[[MODEL_TYPE, PROJECTED], [PROJECTED_CRS, 32759]],
        ),
    )
    .land;
    assert!((land.georeference().latitude.unwrap() + 43.35).abs() < 0.01);

    let feet = read(
        "a.tif",
        geotiff(&HEIGHTS, [5e6, 3e6], [30.0, 30.0], &[[MODEL_TYPE, PROJECTED], [LINEAR_UNITS, FOOT]]),
    );
    let cell_m = feet.land.heights().cell_m().x;
    let height_m = feet.land.heights().values()[5];
    assert!((cell_m - 9.144).abs() < 1e-4, "{cell_m} m");
    assert!((height_m - 4.572).abs() < 1e-4, "{height_m} m");
    assert_says(&feet.notes.concat(), &["feet", "`height_scale`"]);
    let stated = read(
        "a.tif",
        geotiff(
            &HEIGHTS,
            [5e6, 3e6],
            [30.0, 30.0],
            &[[MODEL_TYPE, PROJECTED], [LINEAR_UNITS, FOOT], [VERTICAL_UNITS, METRE]],
        ),
    );
    assert_eq!((stated.land.heights().values()[5], stated.notes.len()), (15.0, 0));
}

#[test]
fn assumed_units_are_reported_and_can_be_overridden() {
    let unnamed = "ncols 2\nnrows 2\nxllcorner -104\nyllcorner 39\ncellsize 0.0003\n1700 1703\n1701 1705";
    let guessed = read("a.asc", unnamed);
    assert!((guessed.land.heights().cell_m().y - 33.3).abs() < 0.1);
    assert_says(&guessed.notes.concat(), &["degrees", "`cell_size`"]);
    let overridden = try_read("a.asc", unnamed, Overrides::new(Some(5.0), Some(0.5))).unwrap();
    assert_eq!(
        (overridden.land.heights().cell_m().x, overridden.land.heights().values()[0], overridden.notes.len()),
        (5.0, 850.0, 0)
    );

    let contradictory =
        read("a.tif", geotiff(&HEIGHTS, [5000.0, 7050.0], [25.0, 25.0], &[[MODEL_TYPE, GEOGRAPHIC]]));
    assert_is_the_sample(&contradictory.land);
    assert_says(&contradictory.notes.concat(), &["says degrees", "metres"]);
    for (scale, warning) in [(100.0, "needles"), (1e-5, "flat")] {
        assert_says(
            &try_read("a.asc", unnamed, Overrides::new(None, Some(scale))).unwrap().notes.concat(),
            &[warning],
        );
    }
}

#[test]
fn height_maps_and_srtm_tiles_are_read_in_their_byte_order() {
    let grey_levels: Vec<u16> = (0..256).map(|cell| 1000 + 131 * (cell % 16) + 7 * (cell / 16)).collect();
    let (little, big): (Vec<_>, Vec<_>) =
        grey_levels.iter().map(|shade| (shade.to_le_bytes(), shade.to_be_bytes())).unzip();
    let mut png = Cursor::new(Vec::new());
    let mut tif = Cursor::new(Vec::new());
    image::ImageBuffer::<image::Luma<u16>, _>::from_raw(16, 16, grey_levels.clone())
        .unwrap()
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    let encoder = TiffEncoder::new_big(&mut tif).unwrap().with_compression(Compression::Lzw);
    encoder
        .with_predictor(Predictor::Horizontal)
        .write_image::<colortype::Gray16>(16, 16, &grey_levels)
        .unwrap();
    let expected: Vec<f32> = grey_levels.iter().map(|&shade| shade.into()).collect();
    for (name, bytes) in [
        ("a.r16", little.concat()),
        ("a.RAW", big.concat()),
        ("a.png", png.into_inner()),
        ("a.tif", tif.into_inner()),
    ] {
        assert_eq!(
            try_read(name, &bytes, Overrides::new(Some(100.0), Some(1.0))).unwrap().land.heights().values(),
            expected,
            "{name}"
        );
        assert_says(&read(name, &bytes).notes.concat(), &["no cell size", "no height scale"]);
    }
    let tile = read("s34e018.SRTMGL3.hgt", big.concat()).land;
    assert_eq!((tile.heights().values(), tile.georeference().latitude), (&expected[..], Some(-33.5)));
    assert!(
        tile.georeference().north_west.abs_diff_eq(DVec2::new(18.0 - 1.0 / 30.0, -33.0 + 1.0 / 30.0), 1e-9)
    );
}

#[test]
fn a_malformed_file_is_rejected_with_its_line_and_cause() {
    let header = "ncols 2\nnrows 2\ncellsize 5\n";
    let complete = geotiff(&HEIGHTS, [0.0, 0.0], [1.0, 1.0], &[]);
    let cases: [(&str, Vec<u8>, &[&str]); 12] = [
        ("a.asc", format!("{header}1 2\n3 x").into(), &["line 5", "`x` is not a number"]),
        ("a.asc", format!("{header}1 2\n3").into(), &["line 5", "3 of its 2 × 2"]),
        ("a.asc", format!("{header}1.5 2\n1,234 4").into(), &["line 5", "decimal mark"]),
        ("a.asc", format!("{header}nan nan nan nan").into(), &["no data"]),
        ("a.asc", "ncols 900000\nnrows 900000\ncellsize 1\n1".into(), &["900000 × 900000", "limit"]),
        ("a.xyz", "0 0 1\n5 0 2\n0 0 3\n".into(), &["line 3", "earlier line"]),
        ("a.csv", "x,y,z\n#REF!,0,1\n5,0,2\n0,5,3\n5,5,4".into(), &["line 2", "not a number"]),
        ("a.xyz", "0,5,0,5,1,5\n1,5,0,5,2,5\n".into(), &["line 1", "6 columns"]),
        ("a.xyz", "0 0 1\n1 9 2\n37 10 3\n38 400 3".into(), &["regular grid"]),
        ("a.tif", complete[..complete.len() / 2].to_vec(), &["cut short"]),
        ("a.tif", "<html>".into(), &["misnamed"]),
        ("N00E000.hgt", vec![0; 1001], &["not a square"]),
    ];
    for (name, bytes, parts) in cases {
        assert_says(&try_read(name, bytes, Overrides::default()).unwrap_err(), &[&[name], parts].concat());
    }
}

#[test]
fn exported_layers_share_the_inputs_georeference_and_never_overwrite_it() {
    let folder = Folder::new();
    folder.write(
        "elevation.tif",
        geotiff(&HEIGHTS, [5000.0, 7050.0], [25.0, 25.0], &[[MODEL_TYPE, PROJECTED], [PROJECTED_CRS, 32633]]),
    );
    folder.run("terrain elevation.tif -o layers");
    let [input, output] = ["elevation.tif", "layers/elevation.tif"]
        .map(|name| elevation::read(&folder.path(name), Overrides::default()).unwrap().land);
    assert_is_the_sample(&output);
    assert_eq!(input.georeference(), output.georeference());
    for layer in ["elevation", "slope", "moisture", "wind", "sun", "catchment", "water_depth"] {
        assert_eq!(folder.json(&format!("terrain layers/{layer}.tif"))["nodata_cells"], 1);
        assert_eq!(
            folder.image(&format!("layers/{layer}.png")).pixels().map(|pixel| pixel[3]).collect::<Vec<_>>(),
            [255, 255, 255, 255, 0, 255]
        );
    }
    assert_says(&folder.failure("terrain elevation.tif -o .", 1), &["elevation.tif", "input"]);
}

#[test]
fn a_tiff_whose_tags_would_be_misread_is_refused() {
    use tiff::tags::Tag;
    let in_grads = [1, 1, 0, 2, MODEL_TYPE, 0, 1, GEOGRAPHIC, ANGULAR_UNITS, 0, 1, GRAD];
    for (tag, values, cause) in [
        (Tag::Orientation, &[4_u16][..], "first row"),
        (Tag::PhotometricInterpretation, &[0], "inverted"),
        (Tag::GeoKeyDirectoryTag, &in_grads, "not in degrees"),
    ] {
        let folder = Folder::new();
        let mut bytes = std::io::Cursor::new(Vec::new());
        let mut tiff = tiff::encoder::TiffEncoder::new(&mut bytes).unwrap();
        let mut image = tiff.new_image::<tiff::encoder::colortype::Gray16>(2, 2).unwrap();
        image.encoder().write_tag(tag, values).unwrap();
        image.write_data(&[1, 2, 3, 4]).unwrap();
        folder.write("a.tif", bytes.into_inner());
        assert_says(&folder.failure("terrain a.tif", 1), &["a.tif", cause]);
    }
}

#[test]
fn mercator_gives_metres_on_the_ground_however_it_is_named() {
    // Web Mercator's northing at 60° is 8,399,738 m, and there it doubles every length.
    let corner = [0.0, 8_399_748.0];
    let step = [10.0, 10.0];
    let folder = Folder::new();
    folder.write(
        "code.tif",
        geotiff(&HEIGHTS, corner, step, &[[MODEL_TYPE, PROJECTED], [PROJECTED_CRS, 3857]]),
    );
    folder.write(
        "own.tif",
        geotiff(
            &HEIGHTS,
            corner,
            step,
            &[[MODEL_TYPE, PROJECTED], [PROJECTED_CRS, USER_DEFINED], [PROJECTION_METHOD, MERCATOR]],
        ),
    );
    folder.write("text.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 8399728\ncellsize 10\n1 2\n3 4\n");
    folder.write(
        "text.prj",
        r#"PROJCS["Web",GEOGCS["WGS"],PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["Standard_Parallel_1",0.0],UNIT["Meter",1.0]]"#,
    );
    for name in ["code.tif", "own.tif", "text.asc"] {
        let land = elevation::read(&folder.path(name), Overrides::default()).unwrap().land;
        assert!((land.heights().cell_m().x - 5.0).abs() < 1e-3, "{name}");
        assert!((land.georeference().latitude.unwrap() - 60.0).abs() < 1e-3, "{name}");
    }
}

#[test]
fn a_vertical_system_scales_the_heights_and_alpha_leaves_gaps() {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = tiff.new_image::<colortype::Gray16>(2, 2).unwrap();
    image.extra_samples(&[tiff::tags::ExtraSamples::UnassociatedAlpha]).unwrap();
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[10.0, 10.0, 0.5][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 5000.0, 7000.0, 100.0][..]).unwrap();
    // EPSG's 8050 is height above the sea in feet.
    tags.write_tag(
        Tag::GeoKeyDirectoryTag,
        &[1_u16, 1, 0, 2, MODEL_TYPE, 0, 1, PROJECTED, VERTICAL_CRS, 0, 1, 8050][..],
    )
    .unwrap();
    image.write_data(&[0, 255, 50, 255, 7, 0, 100, 255]).unwrap();
    let land = read("a.tif", bytes.into_inner()).land;
    assert_eq!(format!("{:.2?}", land.heights().values()), "[30.48, 38.10, NaN, 45.72]");
}
