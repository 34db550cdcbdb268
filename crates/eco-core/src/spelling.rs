//! Fuzzy name matching, for "did you mean" suggestions.

/// Longer input is truncated, since the metrics take quadratic time.
const MAX_CHARS: usize = 100;

/// The one of `names` that is spelt most like `misspelt`.
#[doc(hidden)]
pub fn nearest_name<'a>(misspelt: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance finds typos in short names, and Jaro-Winkler truncated names.
    let metrics = [strsim::normalized_damerau_levenshtein, strsim::jaro_winkler];
    let misspelt = misspelt.chars().take(MAX_CHARS).collect::<String>().to_lowercase();
    let similarity =
        |name: &str| metrics.iter().map(|metric| metric(&misspelt, &name.to_lowercase())).sum::<f64>();
    names.into_iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
}
