//! A guard for the XML parser, which recurses into elements.

use quick_xml::events::Event;

const MAX_DEPTH: usize = 100;

/// Whether elements are nested so deeply that parsing them could overflow the stack.
pub(crate) fn is_too_deep(text: &str) -> bool {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    while depth <= MAX_DEPTH {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
    true
}
