//! The usual headings of each column of a table of stems.

use crate::message::Role;
use crate::table::heading::Heading;

/// The roles that the user can give to a column.
pub const ROLES: [Role; 17] = [
    Role::X,
    Role::Y,
    Role::Species,
    Role::Height,
    Role::Diameter,
    Role::Age,
    Role::Status,
    Role::Genus,
    Role::Girth,
    Role::Top,
    Role::Distance,
    Role::Azimuth,
    Role::Census,
    Role::Plot,
    Role::Density,
    Role::Count,
    Role::PlotArea,
];

/// Headings that can only mean a tree's height.
const TREE_HEIGHTS: &str = "treeheight totalheight heighttotal htot totht baumhohe baumhoehe hauteurtotale hauteurarbre \
    visinadrevesa drevesnavisina alturatotal";

/// Words that make a heading that of some other measure.
const OTHER_MEASURES: &str = "crown canopy base ground terrain elevation krone kronen kronenansatz houppier krosnje \
    branch stump bole basal root bark measurement measured pom breast increment growth zuwachs error err sd std \
    uncertainty accuracy precision method flag code remarks previous prev nadmorska sea nn";

/// A role's whole names, the likeliest first, and the words that mark it in a longer heading.
fn vocabulary(role: Role) -> [&'static str; 2] {
    match role {
        Role::Species => [
            "species scientificname speciesname latinname latin taxon treespecies speciescode spcode spcd spp sp spec \
             taxonid baumart bart ba art essence espece espar especie specie drevesnavrsta vrsta dv druh drevina laji \
             epithet specificepithet commonname mnemonic s code name",
            "species taxon baumart essence espece vrsta",
        ],
        Role::Genus => ["genus gattung genre genero rod", ""],
        Role::Height => [
            "height hgt ht h hohe hoehe hauteur altura altezza visina vyska pituus hm hmax actualht zmax zq99 z",
            "height hohe hoehe baumhohe hauteur visina altura altezza ht",
        ],
        Role::Diameter => [
            "dbh diameter diam dia d13 d130 d13m bhd dhp dap durchmesser brusthohendurchmesser diametre diametro premer \
             prsnipremer prumer stemdiameter diameteratbreastheight diameterbreastheight d dclass dk",
            "dbh diameter diam bhd dhp dap durchmesser durchmesserklasse durchmesserstufe diametre diametro premer",
        ],
        Role::Girth => [
            "girth circumference gbh cbh c130 c13 circ umfang stammumfang circonference obseg",
            "girth circumference gbh umfang stammumfang circonference obseg",
        ],
        Role::Age => ["age treeage totage alter edad eta starost vek", "age alter starost"],
        Role::Status => [
            "status treestatus plantstatus statuscd dead isdead alive isalive live living livedead deadalive mortality \
             snag condition state vitality zustand vitalitat tot lebend etat statut mort vivant stanje susica",
            "status zustand",
        ],
        Role::Census => [
            "census censusid inventory survey invyr measyear year yr jahr aufnahme aufnahmejahr inventur annee campagne \
             leto popis meritev date datum",
            "census",
        ],
        Role::Plot => [
            "plot plotid plotno plotnr plotname stand standid flache probeflache bestand placette parcelle ploskev sestoj",
            "",
        ],
        Role::Distance => [
            "distance dist horizontaldistance hdist hd stemdistance entfernung abstand distanz razdalja oddaljenost distancia",
            "distance entfernung razdalja",
        ],
        Role::Azimuth => [
            "azimuth azimut azi az azm bearing stemazimuth richtung winkel angle direction smer",
            "azimuth azimut",
        ],
        Role::Density => [
            "tph sph tpa tpaunadj density stemdensity dichte densite gostota nrep expansion expansionfactor expf",
            "",
        ],
        Role::Count => [
            "count stems trees n number ntrees nstems frequency anzahl stammzahl nombre effectif stevilo",
            "",
        ],
        Role::PlotArea => [
            "plotarea plotareaha plotaream2 plotsize plotsizeha plotsizem2 areaha aream2 flacheha flachem2",
            "",
        ],
        _ => ["", ""],
    }
}

pub(super) fn is_tree_height(heading: &Heading) -> bool {
    heading.rank_in(TREE_HEIGHTS).is_some()
}

/// Whether a density's heading is by the acre.
pub(super) fn is_per_acre(heading: &Heading) -> bool {
    heading.name.starts_with("tpa") || heading.name.ends_with("acre") || heading.has_word("ac")
}

/// Whether a heading is like `N/ha`, `stems per hectare` or `trees ha-1`.
fn is_density(heading: &Heading) -> bool {
    let name = heading.name.trim_end_matches(['1', '¹']);
    let counted = ["ha", "hectare", "hektar", "acre"].iter().find_map(|area| name.strip_suffix(area));
    let starts =
        "stem tree stamm baume stuck stk anzahl count number tige nombre nb stevilo dreves ind dens dichte";
    counted.is_some_and(|counted| {
        "n nper npro nje nrep no noper st stna".split(' ').any(|whole| whole == counted)
            || (starts.split(' ').any(|start| counted.starts_with(start))
                && !heading.has_word("volume biomass basal m3 m2"))
    })
}

/// How likely it is that a heading has a role: the lower, the likelier.
fn rank(heading: &Heading, role: Role) -> Option<usize> {
    const BY_KEYWORD: usize = 1000;
    let [names, keywords] = vocabulary(role);
    if (role == Role::Height && is_tree_height(heading)) || (role == Role::Density && is_density(heading)) {
        return Some(0);
    }
    if heading.name.is_empty() {
        return None;
    }
    let by_name = heading.rank_in(names).or_else(|| {
        let (name, _) = split_census(heading)?;
        names.split(' ').position(|usual| usual == name)
    });
    // "Diameter at breast height" is no height, and "species code" is a species.
    let is_other = match role {
        Role::Species => heading.has_word("group author"),
        Role::Height => heading.has_word(OTHER_MEASURES) || heading.has_word("diameter dbh girth"),
        _ => heading.has_word(OTHER_MEASURES) && !heading.has_word("breast"),
    };
    by_name.map(|rank| rank + 1).or((heading.has_word(keywords) && !is_other).then_some(BY_KEYWORD))
}

/// The columns that could have a role, the likeliest first.
pub(super) fn candidates(headings: &[Heading], role: Role) -> Vec<usize> {
    let mut ranked: Vec<(usize, usize)> = headings
        .iter()
        .enumerate()
        .filter_map(|(column, heading)| Some((rank(heading, role)?, column)))
        .collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, column)| column).collect()
}

/// The name and the census of a heading such as `dbh_2015` or `height2`.
pub(super) fn split_census(heading: &Heading) -> Option<(String, &str)> {
    let (number, name) = heading.words.split_last()?;
    let is_census = number.bytes().all(|byte| byte.is_ascii_digit()) && matches!(number.len(), 1 | 2 | 4);
    // `d13` and `c13` are taken 1.3 m up.
    let is_breast_height = heading.name.ends_with("13") && heading.name.len() == 3;
    (is_census && !name.is_empty() && !is_breast_height).then(|| (name.concat(), number.as_str()))
}

/// Whether a column numbers or names the trees.
pub(super) fn is_tree_id(heading: &Heading) -> bool {
    let names = "stemid stemtag treeid tree tag treetag treeno treenr treenumber individualid id no nr baum baumnr \
        baumnummer arbre numero drevo st";
    heading.rank_in(names).is_some()
}

/// The column of upper limits, if `column` holds the lower limits of diameter classes.
pub(super) fn upper_limits(headings: &[Heading], column: usize) -> Option<usize> {
    let name = &headings[column].name;
    let limits = [("min", "max"), ("from", "to"), ("lower", "upper"), ("von", "bis"), ("od", "do")];
    let (lower, upper) = limits.into_iter().find(|(lower, _)| headings[column].has_word(lower))?;
    headings.iter().position(|heading| heading.name == name.replace(lower, upper))
}
