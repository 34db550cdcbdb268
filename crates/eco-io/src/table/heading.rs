//! A column's heading, as a name and a unit.

/// A unit of length or angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Kilometres,
    Metres,
    Decimetres,
    Centimetres,
    Millimetres,
    Feet,
    Inches,
    Degrees,
    Gon,
    Years,
}

/// Each unit as it is spelt in headings, with its symbol first.
const UNITS: [(Unit, &str); 10] = [
    (Unit::Kilometres, "km"),
    (Unit::Metres, "m metre metres meter meters metri masl"),
    (Unit::Decimetres, "dm"),
    (Unit::Centimetres, "cm centimetres centimeters"),
    (Unit::Millimetres, "mm millimetres millimeters"),
    (Unit::Feet, "ft feet foot ftus usft"),
    (Unit::Inches, "in inch inches"),
    (Unit::Degrees, "° deg degree degrees grad dd"),
    (Unit::Gon, "gon grade grads"),
    (Unit::Years, "years yr yrs jahre ans let"),
];

impl Unit {
    /// The unit that a word names, with or without brackets.
    pub fn named(word: &str) -> Option<Self> {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric() && c != '°');
        let is_named = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(word));
        UNITS.iter().find(|(_, names)| is_named(names)).map(|&(unit, _)| unit)
    }

    pub fn symbol(self) -> &'static str {
        UNITS[self as usize].1.split(' ').next().unwrap_or_default()
    }

    /// None if it is no length.
    pub fn metres(self) -> Option<f64> {
        match self {
            Self::Kilometres => Some(1000.0),
            Self::Metres => Some(1.0),
            Self::Decimetres => Some(0.1),
            Self::Centimetres => Some(0.01),
            Self::Millimetres => Some(0.001),
            Self::Feet => Some(0.3048),
            Self::Inches => Some(0.0254),
            Self::Degrees | Self::Gon | Self::Years => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// As the file has it.
    pub text: String,
    /// In lower case, with no accents and no unit. `stemDiameter2` has three.
    pub words: Vec<String>,
    /// The words joined.
    pub name: String,
    pub unit: Option<Unit>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let folded = fold_case_and_accents(&split_camel_case(text));
        let mut words: Vec<String> = words(&folded).into_iter().map(str::to_owned).collect();
        let unit = take_unit(&mut words, &folded).or(text.contains('°').then_some(Unit::Degrees));
        let words: Vec<String> = words.iter().flat_map(|word| split_trailing_digits(word)).collect();
        Self { text: text.to_owned(), name: words.concat(), words, unit }
    }

    pub fn all(texts: &[String]) -> Vec<Self> {
        texts.iter().map(|text| Self::new(text)).collect()
    }

    /// The position of its name among the blank-separated `names`.
    pub fn rank_in(&self, names: &str) -> Option<usize> {
        names.split(' ').position(|name| name == self.name)
    }

    /// Whether any of its words is among the blank-separated `keywords`.
    pub fn has_word(&self, keywords: &str) -> bool {
        keywords.split(' ').any(|keyword| self.words.iter().any(|word| word == keyword))
    }
}

fn split_camel_case(text: &str) -> String {
    let mut split = String::new();
    let mut after_lower_case = false;
    for c in text.chars() {
        split.extend((after_lower_case && c.is_uppercase()).then_some(' '));
        split.push(c);
        after_lower_case = c.is_lowercase();
    }
    split
}

fn split_trailing_digits(word: &str) -> impl Iterator<Item = String> {
    let (letters, digits) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    [letters, digits].into_iter().filter(|part| !part.is_empty()).map(str::to_owned)
}

/// Removes the unit from the `words` of a `heading`.
fn take_unit(words: &mut Vec<String>, heading: &str) -> Option<Unit> {
    let is_number = |word: &String| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_unit_at = |&index: &usize| {
        let word = &words[index];
        let is_bracketed = ["(", "["].iter().any(|bracket| heading.contains(&format!("{bracket}{word}")));
        // In "dbh at 1.3 m" the metres are not the column's, but in "dbh 2015 cm" the centimetres are.
        let follows_measure = is_number(&words[index - 1]) && words[index - 1].len() < 4;
        let is_last = words[index + 1..].iter().all(is_number);
        Unit::named(word).is_some() && (is_bracketed || (is_last && !follows_measure))
    };
    if let Some(index) = (1..words.len()).rev().find(is_unit_at) {
        let unit = Unit::named(&words.remove(index));
        // As in "height in m" and "hauteur en m".
        if index > 1 && ["in", "en", "v"].contains(&words[index - 1].as_str()) {
            words.remove(index - 1);
        }
        return unit;
    }
    // As in "DBHcm".
    let last = words.last_mut()?;
    let symbol = ["cm", "mm", "ft"].into_iter().find(|symbol| last.len() > 2 && last.ends_with(symbol))?;
    last.truncate(last.len() - symbol.len());
    Unit::named(symbol)
}

/// Lower case, with the accents of European languages taken off.
pub(crate) fn fold_case_and_accents(text: &str) -> String {
    let plain = |c: char| {
        let groups =
            ["aàáâãäå", "cçčć", "eèéêëě", "iìíîï", "nñň", "oòóôõöø", "rř", "sš", "uùúûüů", "yý", "zž"];
        groups.iter().find(|group| group.contains(c)).and_then(|group| group.chars().next()).unwrap_or(c)
    };
    text.trim().to_lowercase().chars().map(plain).collect()
}

/// The runs of letters and digits in a heading or a name.
pub(crate) fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_found_wherever_people_put_it() {
        for (text, name, unit) in [
            ("Höhe [dm]", "hohe", Some(Unit::Decimetres)),
            ("height in m", "height", Some(Unit::Metres)),
            ("DBH_in", "dbh", Some(Unit::Inches)),
            ("DBHcm", "dbh", Some(Unit::Centimetres)),
            ("stemDiameterMm", "stemdiameter", Some(Unit::Millimetres)),
            ("dbh (mm) 2015", "dbh2015", Some(Unit::Millimetres)),
            ("dbh at 1.3 m", "dbhat13m", None),
            ("Azimut (°)", "azimut", Some(Unit::Degrees)),
            ("m", "m", None),
        ] {
            let heading = Heading::new(text);
            assert_eq!((heading.name.as_str(), heading.unit), (name, unit), "{text}");
        }
    }
}
