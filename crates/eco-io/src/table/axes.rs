//! Finds the columns of coordinates: two headings that differ only by the name of an axis.

use super::heading::Heading;

/// The names of the eastward and the northward axis, and whether they are longitude and latitude.
const AXES: [(&str, &str, bool); 22] = [
    ("x", "y", false),
    ("easting", "northing", false),
    ("east", "north", false),
    ("rechtswert", "hochwert", false),
    ("rechts", "hoch", false),
    ("rw", "hw", false),
    ("ost", "nord", false),
    ("est", "nord", false),
    ("este", "norte", false),
    ("vzhod", "sever", false),
    ("longitude", "latitude", true),
    ("longitud", "latitud", true),
    ("longitudine", "latitudine", true),
    ("long", "lat", true),
    ("lon", "lat", true),
    ("lng", "lat", true),
    ("lange", "breite", true),
    ("laenge", "breite", true),
    ("langen", "breiten", true),
    ("dolzina", "sirina", true),
    ("delka", "sirka", true),
    ("e", "n", false),
];

/// `e` and `n` are axes only alone or beside these words.
const COMPASS_AFFIXES: &str = " utm gk coord koord coordinate koordinate lv95 lv03 d96 pos";

/// A pair of columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axes {
    pub east: usize,
    pub north: usize,
    /// Whether their headings say that they are longitude and latitude.
    pub is_degrees: bool,
}

/// What is left of two names if they differ only by `east` and `north`.
fn common_part(names: [&str; 2], east: &str, north: &str) -> Option<String> {
    names[0].match_indices(east).find_map(|(at, _)| {
        let (before, after) = (&names[0][..at], &names[0][at + east.len()..]);
        (names[1].strip_prefix(before)?.strip_suffix(after)? == north).then(|| [before, after].concat())
    })
}

/// All the pairs of coordinates, the likeliest first.
pub(crate) fn find(headings: &[Heading]) -> Vec<Axes> {
    /// The search is quadratic.
    const MAX_COLUMNS: usize = 200;
    let headings = &headings[..headings.len().min(MAX_COLUMNS)];
    let mut ranked = Vec::new();
    for (east, east_heading) in headings.iter().enumerate() {
        for (rank, &(east_name, north_name, is_degrees)) in AXES.iter().enumerate() {
            if !east_heading.name.contains(east_name) {
                continue;
            }
            for (north, north_heading) in headings.iter().enumerate() {
                let Some(rest) =
                    common_part([&east_heading.name, &north_heading.name], east_name, north_name)
                else {
                    continue;
                };
                let is_compass = east_name == "e";
                let is_size = ["krone", "kronen", "crown", "krosnje"].contains(&rest.as_str());
                if !is_size && (!is_compass || COMPASS_AFFIXES.split(' ').any(|affix| affix == rest)) {
                    // `gx` is in the whole plot, where `px` and `lx` are in one quadrat.
                    let order = (is_compass && rest.is_empty(), rest.len(), rest != "g", rank);
                    ranked.push((order, Axes { east, north, is_degrees }));
                }
            }
        }
    }
    ranked.sort_by_key(|&(order, _)| order);
    // Beside another pair, `e` and `n` are more likely something else.
    let has_plain_pair = ranked.first().is_some_and(|((is_bare_compass, ..), _)| !is_bare_compass);
    let mut pairs: Vec<Axes> = Vec::new();
    for ((is_bare_compass, ..), axes) in ranked {
        if !(is_bare_compass && has_plain_pair)
            && pairs.iter().all(|own| own.east != axes.east && own.north != axes.north)
        {
            pairs.push(axes);
        }
    }
    if pairs.is_empty() {
        pairs.extend(unmatched_pair(headings));
    }
    pairs
}

/// Two headings that each begin with an axis, as `x` and `northing` or `X (east)` and `Y (north)` do.
fn unmatched_pair(headings: &[Heading]) -> Option<Axes> {
    let starting_with = |axis: &str| {
        headings.iter().position(|heading| heading.words.first().is_some_and(|word| word == axis))
    };
    let (east, is_degrees) =
        AXES.iter().find_map(|&(east, _, is_degrees)| Some((starting_with(east)?, is_degrees)))?;
    let north =
        AXES.iter().filter(|axes| axes.2 == is_degrees).find_map(|(_, north, _)| starting_with(north))?;
    Some(Axes { east, north, is_degrees })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_is_found_however_it_is_named() {
        for (headings, expected) in [
            ("tag,Yfield,Xfield", &[(2, 1, false)][..]),
            ("decimalLatitude,decimalLongitude", &[(1, 0, true)]),
            ("Breitengrad,Längengrad", &[(1, 0, true)]),
            ("px,py,gx,gy", &[(2, 3, false), (0, 1, false)]),
            ("x,y,d,h,n,s,e", &[(0, 1, false)]),
            ("UTM_N,UTM_E", &[(1, 0, false)]),
            ("X (east),Y (north)", &[(0, 1, false)]),
            ("species,dbh,year,taxon", &[]),
        ] {
            let parsed: Vec<Heading> = headings.split(',').map(Heading::new).collect();
            let found: Vec<_> =
                find(&parsed).iter().map(|axes| (axes.east, axes.north, axes.is_degrees)).collect();
            assert_eq!(found, expected, "{headings}");
        }
    }
}
