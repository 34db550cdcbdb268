/// The one of `names` that is spelt most like `wrong`.
#[doc(hidden)]
pub fn nearest_name<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance finds slips of the hand in short names, and Jaro-Winkler a name that is cut short.
    let measures = [strsim::normalized_damerau_levenshtein, strsim::jaro_winkler];
    let wrong = wrong.chars().take(100).collect::<String>().to_lowercase();
    let likeness =
        |name: &str| measures.iter().map(|measure| measure(&wrong, &name.to_lowercase())).sum::<f64>();
    names.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
