//! The names and codes by which the built-in species are known.

use crate::table::heading::{fold_case_and_accents, words};

struct Names {
    species: &'static str,
    /// The species that stands in for it in a scenario that lacks it.
    relative: Option<&'static str>,
    /// Whole genera, and single species. Their short forms are known too.
    latin: &'static str,
    /// In English, German, French and Slovene, and a few in Czech and Italian, with no accents. A name may have
    /// other words round it.
    common: &'static str,
    /// Foresters' abbreviations, which are known only alone.
    codes: &'static str,
    /// Its ranges among the species codes of the United States' Forest Inventory and Analysis.
    fia: &'static [(u16, u16)],
}

const fn names(
    species: &'static str,
    latin: &'static str,
    common: &'static str,
    codes: &'static str,
    fia: &'static [(u16, u16)],
) -> Names {
    Names { species, relative: None, latin, common, codes, fia }
}

/// The more specific come first, so that a stone pine is not taken for a pine, nor a mountain ash for an ash.
const NAMES: [Names; 22] = [
    Names {
        relative: Some("pine"),
        ..names(
            "stone-pine",
            "pinus cembra",
            "stone pine,arolla pine,swiss pine,arve,zirbe,zirbelkiefer,arolle,arole,cembro,cemprin,limba",
            "zi,arv",
            &[],
        )
    },
    Names {
        relative: Some("poplar"),
        ..names(
            "aspen",
            "populus tremula,populus tremuloides,populus grandidentata",
            "aspen,aspe,espe,zitterpappel,zitter pappel,tremble,trepetlika,osika",
            "as,asp",
            &[(743, 743), (746, 746)],
        )
    },
    names(
        "rowan",
        "sorbus aucuparia,sorbus aria",
        "rowan,mountain ash,eberesche,vogelbeere,sorbier,jerebika,jerab",
        "vb,vobe,ebs,eb",
        &[(934, 937)],
    ),
    names(
        "hornbeam",
        "carpinus betulus",
        "hornbeam,hainbuche,hagebuche,weissbuche,weißbuche,charme,gaber,habr,carpino",
        "hbu,hb,bga",
        &[(391, 391)],
    ),
    names(
        "spruce",
        "picea abies,picea sitchensis,picea glauca",
        "spruce,fichte,rotfichte,rottanne,epicea,smreka,smrk,abete rosso",
        "fi,gfi,sm,epc,pcab",
        &[(90, 98)],
    ),
    names(
        "fir",
        "abies alba,abies grandis,abies balsamea",
        "fir,tanne,weisstanne,weißtanne,sapin,jelka,jedle,abete bianco",
        "ta,wta,je",
        &[(10, 22)],
    ),
    names(
        "larch",
        "larix decidua,larix kaempferi",
        "larch,tamarack,larche,laerche,meleze,macesen,modrin,larice",
        "la,lae,ela,mel",
        &[(70, 73)],
    ),
    names(
        "pine",
        "pinus sylvestris,pinus silvestris,pinus nigra,pinus mugo,pinus strobus",
        "pine,kiefer,waldkiefer,schwarzkiefer,fohre,foehre,waldfohre,pin,bor,borovice,pino",
        "ki,gki,fo,rbo",
        &[(100, 144)],
    ),
    names(
        "beech",
        "fagus sylvatica,fagus silvatica,fagus grandifolia",
        "beech,buche,rotbuche,hetre,bukev,buk,faggio",
        "bu,rbu,het",
        &[(531, 531)],
    ),
    names(
        "oak",
        "quercus robur,quercus petraea,quercus pubescens,quercus cerris,quercus rubra,quercus alba",
        "oak,eiche,stieleiche,traubeneiche,roteiche,flaumeiche,chene,hrast,dob,graden,cer,dub,quercia",
        "ei,sei,tei,stei,trei,chp,chs",
        &[(800, 847)],
    ),
    names(
        "maple",
        "acer pseudoplatanus,acer platanoides,acer campestre,acer saccharum,acer rubrum",
        "maple,sycamore,ahorn,bergahorn,spitzahorn,feldahorn,erable,javor,maklen,acero",
        "ah,bah,sah,fah,gja",
        &[(310, 323)],
    ),
    names(
        "ash",
        "fraxinus excelsior,fraxinus ornus,fraxinus americana",
        "ash,esche,frene,jesen,jasan,frassino",
        "es,ges,vje",
        &[(540, 549)],
    ),
    names(
        "lime",
        "tilia cordata,tilia platyphyllos",
        "lime,linden,basswood,linde,sommerlinde,winterlinde,tilleul,lipa,lipovec,tiglio",
        "li,wli,sli",
        &[(950, 953)],
    ),
    names(
        "birch",
        "betula pendula,betula pubescens,betula papyrifera",
        "birch,birke,sandbirke,hangebirke,moorbirke,bouleau,breza,briza,betulla",
        "bi,gbi,sbi",
        &[(370, 379)],
    ),
    names(
        "alder",
        "alnus glutinosa,alnus incana",
        "alder,erle,schwarzerle,roterle,grauerle,aulne,aune,jelsa,olse,ontano",
        "er,erl,ser,rer",
        &[(350, 355)],
    ),
    names(
        "poplar",
        "populus nigra,populus alba",
        "poplar,cottonwood,pappel,schwarzpappel,silberpappel,peuplier,topol,pioppo",
        "pa,pap",
        &[(740, 753)],
    ),
    names(
        "willow",
        "salix babylonica,salix alba,salix caprea",
        "willow,sallow,weide,salweide,silberweide,trauerweide,saule,vrba,iva,salice",
        "wei,we",
        &[(920, 929)],
    ),
    names(
        "juniper",
        "juniperus communis",
        "juniper,wacholder,genevrier,brin,jalovec,ginepro",
        "",
        &[(57, 69)],
    ),
    names(
        "shrub",
        "corylus avellana",
        "shrub,hazel,hasel,haselnuss,strauch,noisetier,coudrier,arbuste,leska,grm",
        "has",
        &[],
    ),
    names(
        "acacia",
        "vachellia tortilis,acacia tortilis",
        "acacia,umbrella thorn,akazie,schirmakazie,akacija",
        "",
        &[],
    ),
    names("palm", "cocos nucifera", "palm,palme,kokospalme,palmier,cocotier,palma", "", &[]),
    names(
        "fern",
        "matteuccia struthiopteris,dryopteris filix",
        "fern,farn,straussenfarn,fougere,praprot,perusa",
        "",
        &[],
    ),
];

/// Trees whose names hold that of a built-in species, but which are of another genus.
const OTHER_GENERA: &str = "douglas,douglasfir,hemlock,hop,houblon,crni gaber,tulip,yellow poplar,poison,false,faux,robinia,robinier,chinese fir";

fn holds(words: &[&str], phrase: &str) -> bool {
    let phrase: Vec<&str> = phrase.split(' ').collect();
    words.windows(phrase.len()).any(|window| window == phrase)
}

impl Names {
    fn binomials(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.latin.split(',').filter_map(|name| name.split_once(' '))
    }

    /// As in `Pinus cembra L.`, `P. cembra`, `Pin.cem`, `PINCEM` and `PICE2`.
    fn has_latin_name(&self, words: &[&str]) -> bool {
        self.binomials().any(|(genus, epithet)| match *words {
            [first, second, ..] => {
                genus.starts_with(first) && second.len() >= 2 && epithet.starts_with(second)
            }
            [only] => {
                let code = only.trim_end_matches(|c: char| c.is_ascii_digit());
                let splits = [(2, 2), (3, 3), (4, 2), (4, 3), (4, 4), (genus.len(), epithet.len())];
                splits.iter().any(|&(first, second)| {
                    genus.chars().take(first).chain(epithet.chars().take(second)).eq(code.chars())
                })
            }
            [] => false,
        })
    }

    /// A species that shares its genus with a commoner one is not known by the genus alone.
    fn has_genus(&self, word: &str) -> bool {
        self.relative.is_none() && self.binomials().any(|(genus, _)| genus == word)
    }
}

/// The built-in species that a name or a code stands for, and the one that can stand in for it.
/// `is_fia` says that numbers are the codes of the Forest Inventory and Analysis.
pub(super) fn built_in(name: &str, is_fia: bool) -> Option<(&'static str, Option<&'static str>)> {
    let name = fold_case_and_accents(name);
    let words = words(&name);
    let first = *words.first()?;
    let number = first.parse::<u16>().ok().filter(|_| is_fia);
    let is_other_genus = OTHER_GENERA.split(',').any(|phrase| holds(&words, phrase));
    let tests: [&dyn Fn(&Names) -> bool; 5] = [
        &|names| names.has_latin_name(&words),
        &|names| names.has_genus(first),
        &|names| !is_other_genus && names.common.split(',').any(|phrase| holds(&words, phrase)),
        &|names| words.len() == 1 && names.codes.split(',').any(|code| code == first),
        &|names| {
            number.is_some_and(|number| names.fia.iter().any(|&(low, high)| (low..=high).contains(&number)))
        },
    ];
    tests
        .iter()
        .find_map(|test| NAMES.iter().find(|names| test(names)))
        .map(|names| (names.species, names.relative))
}

#[cfg(test)]
mod tests {
    use super::built_in;

    #[test]
    fn each_species_is_known_in_latin_by_code_and_in_four_languages() {
        for line in [
            "spruce: Picea abies (L.) H. Karst.; PIAB; Norway spruce; Gemeine Fichte; épicéa commun; navadna smreka; Fi",
            "fir: Abies alba; ABAL; silver fir; Weißtanne; sapin pectiné; bela jelka; A. alba",
            "larch: Larix decidua; LADE2; European larch; Lärche; mélèze d'Europe; macesen; Lä",
            "pine: Pinus sylvestris; PINSYL; Scots pine; Wald-Kiefer; pin sylvestre; rdeči bor; Pinus sp.",
            "stone-pine: Pinus cembra; PICE; Swiss stone pine; Zirbe; pin cembro; cemprin",
            "beech: Fagus_sylvatica; FASY; European beech; Rotbuche; hêtre; bukev",
            "oak: Quercus ilex; QUPE; sessile oak; Traubeneiche; chêne pédonculé; graden",
            "maple: Acer platanoides; ACPS; sycamore; Bergahorn; érable plane; gorski javor",
            "ash: Fraxinus excelsior; FREX; common ash; Esche; frêne; veliki jesen",
            "lime: Tilia cordata; TICO; small-leaved lime; Winterlinde; tilleul; lipovec",
            "hornbeam: Carpinus betulus; CABE; hornbeam; Hainbuche; charme; beli gaber",
            "birch: Betula pendula; BEPE; silver birch; Birke; bouleau verruqueux; breza",
            "aspen: Populus tremula; POTR; aspen; Zitterpappel; peuplier tremble; trepetlika",
            "alder: Alnus glutinosa; ALGL; black alder; Schwarzerle; aulne glutineux; črna jelša",
            "rowan: Sorbus aucuparia; SOAU; mountain-ash; Eberesche; sorbier des oiseleurs; jerebika",
            "poplar: Populus nigra; PONI; Lombardy poplar; Pappel; peuplier noir; topol; Populus",
            "willow: Salix alba; SACA; weeping willow; Weide; saule; vrba",
            "juniper: Juniperus communis; JUCO; juniper; Wacholder; genévrier; brin",
            "shrub: Corylus avellana; COAV; hazel; Hasel; noisetier; leska",
        ] {
            let (species, names) = line.split_once(": ").unwrap();
            for name in names.split("; ") {
                assert_eq!(built_in(name, false).map(|found| found.0), Some(species), "{name}");
            }
        }
    }

    #[test]
    fn other_trees_are_not_taken_for_built_in_ones() {
        for name in [
            "Douglas fir",
            "Pseudotsuga menziesii",
            "hop-hornbeam",
            "črni gaber",
            "Ulmus glabra",
            "TABA",
            "531",
            "",
        ] {
            assert_eq!(built_in(name, false), None, "{name}");
        }
        assert_eq!(built_in("531", true), Some(("beech", None)));
    }
}
