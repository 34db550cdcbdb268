//! The messages of one language.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};

use super::argument::format_number;

const MAX_FILE_BYTES: u64 = 4 << 20;
/// Fluent's parser calls itself for each brace that is open, so a file of nothing else would overflow the stack.
const MAX_NESTING: usize = 32;

pub struct Catalogue {
    bundle: FluentBundle<Arc<FluentResource>>,
    built_in: Arc<FluentResource>,
    /// The messages that are nothing but text, ready to be borrowed.
    texts: HashMap<String, String>,
}

/// Each message's id and value.
pub fn messages(resource: &FluentResource) -> impl Iterator<Item = (&str, &Pattern<&str>)> {
    resource.entries().filter_map(|entry| match entry {
        Entry::Message(message) => Some((message.id.name, message.value.as_ref()?)),
        _ => None,
    })
}

/// The names of the variables that a message uses.
pub fn variables<'a>(pattern: &Pattern<&'a str>) -> BTreeSet<&'a str> {
    fn of_inline<'a>(expression: &InlineExpression<&'a str>) -> BTreeSet<&'a str> {
        match expression {
            InlineExpression::VariableReference { id } => [id.name].into(),
            InlineExpression::Placeable { expression } => of_expression(expression),
            _ => BTreeSet::new(),
        }
    }
    fn of_expression<'a>(expression: &Expression<&'a str>) -> BTreeSet<&'a str> {
        match expression {
            Expression::Inline(inline) => of_inline(inline),
            Expression::Select { selector, variants } => variants
                .iter()
                .flat_map(|variant| variables(&variant.value))
                .chain(of_inline(selector))
                .collect(),
        }
    }
    let of_element = |element: &PatternElement<&'a str>| match element {
        PatternElement::Placeable { expression } => of_expression(expression),
        PatternElement::TextElement { .. } => BTreeSet::new(),
    };
    pattern.elements.iter().flat_map(of_element).collect()
}

/// What a language file calls its language.
pub fn name_in(path: &Path) -> Option<String> {
    let source = eco_io::read_unicode(path, MAX_FILE_BYTES).ok()?;
    let value =
        source.lines().find_map(|line| line.strip_prefix("language-name")?.trim_start().strip_prefix('='));
    Some(value?.trim().to_owned())
}

/// The line, from 1, on which a byte of the text lies.
fn line_at(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Where the braces of a message first nest too deeply.
fn too_deep_at(source: &str) -> Option<usize> {
    let mut depth = 0_usize;
    source.bytes().position(|byte| {
        match byte {
            b'{' | b'(' => depth += 1,
            b'}' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

/// Parses a user's file. It may lack messages, and may have ones that this version no longer uses.
fn read(path: &Path, english: &FluentResource) -> Result<FluentResource> {
    let source = eco_io::read_unicode(path, MAX_FILE_BYTES)?;
    let file = path.display();
    if let Some(offset) = too_deep_at(&source) {
        bail!(tr!("language-too-deep", file, line = line_at(&source, offset)));
    }
    let resource = match FluentResource::try_new(source) {
        Ok(resource) => resource,
        Err((resource, errors)) => {
            let line = errors.first().map_or(1, |error| line_at(resource.source(), error.pos.start));
            let cause = errors.first().map(ToString::to_string).unwrap_or_default();
            bail!(tr!("language-syntax", file, line, cause));
        }
    };
    let originals: HashMap<_, _> = messages(english).collect();
    let known =
        Vec::from_iter(messages(&resource).filter_map(|(id, own)| Some((id, own, *originals.get(id)?))));
    if known.is_empty() {
        bail!(tr!("language-no-messages", file));
    }
    for (id, own, original) in known {
        if let Some(variable) = variables(own).difference(&variables(original)).next() {
            // The id is a slice of the source.
            let line = line_at(resource.source(), id.as_ptr().addr() - resource.source().as_ptr().addr());
            bail!(tr!("language-unknown-variable", file, line, id, variable));
        }
    }
    Ok(resource)
}

impl Catalogue {
    /// A test shows that the built-in files have no faults.
    pub fn built_in(code: &str, source: &str) -> Self {
        let mut bundle = FluentBundle::new_concurrent(vec![
            code.parse::<unic_langid::LanguageIdentifier>().unwrap_or_default(),
        ]);
        // The window's fonts have no glyphs for the marks that isolate text of the other direction.
        bundle.set_use_isolating(false);
        bundle.set_formatter(Some(format_number));
        let built_in =
            Arc::new(FluentResource::try_new(source.to_owned()).unwrap_or_else(|(valid, _)| valid));
        let mut catalogue = Self { bundle, built_in: built_in.clone(), texts: HashMap::new() };
        catalogue.add(built_in);
        catalogue
    }

    /// # Errors
    /// Names the file, the line and the cause.
    pub fn add_file(&mut self, path: &Path, english: &FluentResource) -> Result<()> {
        self.add(Arc::new(read(path, english)?));
        Ok(())
    }

    fn add(&mut self, resource: Arc<FluentResource>) {
        self.bundle.add_resource_overriding(resource.clone());
        for (id, _) in messages(&resource).filter(|(_, pattern)| variables(pattern).is_empty()) {
            self.texts.extend(self.format(id, &FluentArgs::new()).map(|text| (id.to_owned(), text)));
        }
    }

    pub fn resource(&self) -> &FluentResource {
        &self.built_in
    }

    pub fn text(&self, id: &str) -> Option<&str> {
        self.texts.get(id).map(String::as_str)
    }

    /// `None` if the message is missing, or cannot be completed.
    pub fn format(&self, id: &str, arguments: &FluentArgs<'_>) -> Option<String> {
        let mut errors = Vec::new();
        let text =
            self.bundle.format_pattern(self.bundle.get_message(id)?.value()?, Some(arguments), &mut errors);
        errors.is_empty().then(|| text.into_owned())
    }
}
