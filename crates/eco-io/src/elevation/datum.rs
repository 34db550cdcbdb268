//! Datum shifts to WGS 84. Most files and the EPSG definitions leave them out, and points then land up to 400 m off.
//!
//! Names of datums differ from dialect to dialect, so a datum is known by its ellipsoid and the place of the map.

use glam::DVec2;

/// The names of ellipsoids in PROJ strings, and their semi-major axes in whole metres.
const BESSEL: (&str, &str) = ("bessel", "6377397");
const AIRY: (&str, &str) = ("airy", "6377563");
const MODIFIED_AIRY: (&str, &str) = ("mod_airy", "6377340");
const HAYFORD: (&str, &str) = ("intl", "6378388");
const GRS_67: (&str, &str) = ("GRS67", "6378160");
const KRASSOWSKY: (&str, &str) = ("krass", "6378245");
const CLARKE_1880: (&str, &str) = ("clrk80ign", "6378249");
const CLARKE_1866: (&str, &str) = ("clrk66", "6378206");

struct Datum {
    ellipsoid: (&'static str, &'static str),
    /// The least longitude and latitude at which it is used, and the greatest.
    bounds: [f64; 4],
    /// Where two datums share an ellipsoid and a place, a term of the projections that use this one.
    term: &'static str,
    /// A Helmert transformation from the EPSG dataset, in the position vector convention.
    shift: &'static str,
}

const fn datum(
    ellipsoid: (&'static str, &'static str),
    bounds: [f64; 4],
    term: &'static str,
    shift: &'static str,
) -> Datum {
    Datum { ellipsoid, bounds, term, shift }
}

const SWISS: &str = "674.374,15.056,405.346";
const AUSTRIAN: &str = "577.326,90.129,463.919,5.137,1.474,5.297,2.4232";
const GERMAN: &str = "598.1,73.7,418.2,0.202,0.045,-2.455,6.7";

/// The first that fits is taken.
const DATUMS: [Datum; 22] = [
    // CH1903, S-JTSK and Amersfoort.
    datum(BESSEL, [5.0, 45.0, 11.0, 48.5], "+proj=somerc", SWISS),
    datum(BESSEL, [5.0, 45.0, 11.0, 48.5], "+proj=omerc", SWISS),
    datum(BESSEL, [11.5, 47.0, 23.0, 51.5], "+proj=krovak", "570.8,85.7,462.8,4.998,1.587,5.261,3.56"),
    datum(
        BESSEL,
        [3.0, 50.0, 7.5, 54.0],
        "+proj=sterea",
        "565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725",
    ),
    // MGI 1901 in Slovenia and the rest of former Yugoslavia.
    datum(
        BESSEL,
        [13.0, 45.4, 16.7, 47.0],
        "=0.9999",
        "476.08,125.947,417.81,4.610862,2.388137,-11.942335,9.896638",
    ),
    datum(BESSEL, [13.0, 40.5, 23.1, 46.6], "=0.9999", "682,-203,480"),
    // DHDN, whose fourth zone overlaps Austria, and MGI.
    datum(BESSEL, [9.0, 47.0, 15.5, 55.5], "+x_0=4500000", GERMAN),
    datum(BESSEL, [5.5, 47.0, 11.5, 55.5], "+x_0=3500000", GERMAN),
    datum(BESSEL, [9.5, 46.3, 17.3, 49.1], "", AUSTRIAN),
    datum(BESSEL, [5.5, 47.0, 15.5, 55.1], "", GERMAN),
    // RT90 and Tokyo.
    datum(BESSEL, [10.5, 55.1, 24.5, 69.5], "", "414.1,41.3,603.1,-0.855,2.141,-7.023,0"),
    datum(BESSEL, [122.0, 20.0, 154.0, 46.0], "", "-146.414,507.337,680.507"),
    // OSGB36 and the Irish TM65.
    datum(AIRY, [-9.0, 49.0, 2.5, 61.5], "", "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"),
    datum(MODIFIED_AIRY, [-11.0, 51.0, -5.0, 56.0], "", "482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15"),
    // BD72, Monte Mario, KKJ and ED50.
    datum(
        HAYFORD,
        [2.0, 49.0, 6.5, 52.0],
        "+proj=lcc",
        "-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747",
    ),
    datum(HAYFORD, [6.0, 36.0, 19.0, 47.5], "+proj=tmerc", "-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68"),
    datum(
        HAYFORD,
        [19.0, 59.5, 32.0, 70.5],
        "+proj=tmerc",
        "-96.062,-82.428,-121.753,4.801,0.345,-1.376,1.496",
    ),
    datum(HAYFORD, [-10.0, 34.0, 45.0, 72.0], "", "-87,-98,-121"),
    // HD72, Pulkovo 1942, NTF and NAD27.
    datum(GRS_67, [16.0, 45.5, 23.0, 49.0], "", "52.684,-71.194,-13.975,-0.312,-0.1063,-0.3729,1.0191"),
    datum(KRASSOWSKY, [9.0, 35.0, 180.0, 82.0], "", "25,-141,-78.5,0,0.35,0.736,0"),
    datum(CLARKE_1880, [-5.5, 41.0, 10.0, 51.5], "", "-168,-60,320"),
    datum(CLARKE_1866, [-130.0, 23.0, -52.0, 60.0], "", "-8,160,176"),
];

/// A PROJ string with no datum that needs grid files.
pub(super) fn without_grids(definition: &str) -> String {
    definition.replace("+datum=NAD27", "+ellps=clrk66")
}

/// Whether a PROJ string is on WGS 84 or a datum within metres of it, or gives its own shift.
pub(super) fn is_tied_to_wgs_84(definition: &str) -> bool {
    let is_shift = |term: &str| {
        term.strip_prefix("+towgs84=").is_some_and(|shift| shift.contains(|c| ('1'..='9').contains(&c)))
    };
    definition.split(' ').any(is_shift)
        || ["+datum=", "+ellps=WGS84", "+ellps=GRS80", "+a=6378137"]
            .iter()
            .any(|term| definition.contains(term))
}

/// A PROJ string with the shift of the datum that it must have at this longitude and latitude, if that is known.
pub(super) fn with_shift(definition: &str, degrees: DVec2) -> String {
    let fits =
        |&&Datum { ellipsoid: (name, axis), bounds: [west, south, east, north], term, .. }: &&Datum| {
            (definition.contains(&format!("+ellps={name}")) || definition.contains(&format!("+a={axis}")))
                && definition.contains(term)
                && (west..=east).contains(&degrees.x)
                && (south..=north).contains(&degrees.y)
        };
    let Some(datum) = DATUMS.iter().find(fits).filter(|_| !is_tied_to_wgs_84(definition)) else {
        return definition.to_owned();
    };
    let terms: Vec<&str> = definition.split(' ').filter(|term| !term.starts_with("+towgs84")).collect();
    format!("{} +towgs84={}", terms.join(" "), datum.shift)
}
