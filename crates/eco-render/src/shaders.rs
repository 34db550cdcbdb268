//! The shader files, and their `#import "file.wgsl"` lines.

macro_rules! files {
    ($($name:literal),+ $(,)?) => {
        [$((concat!($name, ".wgsl"), include_str!(concat!("../../../shaders/", $name, ".wgsl")))),+]
    };
}

const FILES: &[(&str, &str)] = &files![
    "accumulation",
    "atmosphere",
    "backdrop",
    "clouds",
    "contact_occlusion",
    "deadwood",
    "deformation",
    "foliage",
    "frame",
    "fullscreen",
    "grass",
    "ground",
    "horizon",
    "impostor",
    "land",
    "lawn_grass",
    "lighting",
    "lit_impostor",
    "organs",
    "plant",
    "post",
    "random",
    "rock",
    "sampling",
    "scatter",
    "select",
    "shadows",
    "single_leaves",
    "sky_occlusion",
    "stones",
    "temporal_aa",
    "terrain",
    "terrain_shadow",
    "tone_curve",
    "tone_mapping",
    "tree",
    "undergrowth",
    "unlit",
    "water",
    "weathering",
    "wood",
];

/// A debug build reads the shaders from the folder that this names, so that they can be edited with no rebuild.
const FOLDER_VARIABLE: &str = "SYLVA_SHADERS";

/// An unknown file gives its name, which does not compile.
fn text_of(file: &str) -> String {
    let folder = std::env::var_os(FOLDER_VARIABLE).filter(|_| cfg!(debug_assertions));
    let edited =
        folder.and_then(|folder| std::fs::read_to_string(std::path::Path::new(&folder).join(file)).ok());
    edited.unwrap_or_else(|| {
        FILES.iter().find(|(name, _)| *name == file).map_or(file, |(_, text)| text).to_owned()
    })
}

/// A file's source with all that it imports, each once.
pub(crate) fn source(file: &str) -> String {
    fn include(file: &str, included: &mut Vec<String>, source: &mut String) {
        if included.iter().any(|name| name == file) {
            return;
        }
        included.push(file.to_owned());
        for line in text_of(file).lines() {
            match line.strip_prefix("#import ") {
                Some(quoted) => include(quoted.trim_matches('"'), included, source),
                None => source.extend([line, "\n"]),
            }
        }
    }
    let mut source = String::new();
    include(file, &mut Vec::new(), &mut source);
    source
}

/// Defines a test that a `repr(C)` struct has the size and the offsets that naga gives a struct of a shader. Each of
/// that struct's members is listed, followed by `= field` where the Rust field that starts it has another name.
macro_rules! layout_test {
    ($test:ident, $shader:literal, $name:ident, $rust:ty { $($member:ident $(= $field:ident)?),+ $(,)? }) => {
        #[cfg(test)]
        #[test]
        fn $test() {
            let offsets = [$((stringify!($member), $crate::shaders::layout_test!(@offset $rust, $($field,)? $member))),+];
            let (size, members) = $crate::shaders::tests::layout_of($shader, stringify!($name));
            assert_eq!(members, offsets.map(|(name, offset)| (name.to_owned(), offset)));
            assert_eq!(size, size_of::<$rust>());
        }
    };
    (@offset $rust:ty, $field:ident $(, $member:ident)?) => {
        std::mem::offset_of!($rust, $field)
    };
}
pub(crate) use layout_test;

#[cfg(test)]
pub(crate) mod tests {
    use eco_core::tree::{Card, WoodAxis};
    use naga::back::{hlsl, msl, pipeline_constants};
    use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

    use super::*;

    /// It is validated with no optional capability.
    fn parsed(file: &str) -> (naga::Module, ModuleInfo) {
        let source = &source(file);
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string_with_path(source, file)));
        let validation = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
        (
            module,
            validation.unwrap_or_else(|error| panic!("{}", error.emit_to_string_with_path(source, file))),
        )
    }

    /// A struct's size, and its members' names and offsets.
    pub(crate) fn layout_of(file: &str, name: &str) -> (usize, Vec<(String, usize)>) {
        let (module, _) = parsed(file);
        let found = module.types.iter().find(|(_, own)| own.name.as_deref() == Some(name));
        let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, own)| &own.inner) else {
            panic!("{file} has no struct {name}")
        };
        let member = |own: &naga::StructMember| (own.name.clone().unwrap_or_default(), own.offset as usize);
        (*span as usize, members.iter().map(member).collect())
    }

    #[test]
    fn cards_and_wood_axes_have_the_size_that_the_shader_reads() {
        assert_eq!(layout_of("tree.wgsl", "Card").0, size_of::<Card>());
        assert_eq!(layout_of("wood.wgsl", "WoodAxis").0, size_of::<WoodAxis>());
    }

    #[test]
    fn every_file_compiles_with_only_its_imports_and_translates_to_hlsl_and_msl() {
        for (file, _) in FILES {
            let (module, info) = parsed(file);
            for (switch, supersampling) in [(0.0, 1.0), (1.0, 3.0)] {
                let names = module.overrides.iter().filter_map(|(_, own)| own.name.clone());
                let value = |name: &str| if name == "SUPERSAMPLING" { supersampling } else { switch };
                let constants = names.map(|name| (name.clone(), value(&name))).collect();
                let (module, info) =
                    pipeline_constants::process_overrides(&module, &info, None, &constants).unwrap();

                let options = hlsl::Options { fake_missing_bindings: true, ..Default::default() };
                let mut text = String::new();
                let for_direct3d = hlsl::Writer::new(&mut text, &options, &Default::default())
                    .write(&module, &info, None)
                    .unwrap();
                let options =
                    msl::Options { lang_version: (2, 0), fake_missing_bindings: true, ..Default::default() };
                let (_, for_metal) =
                    msl::write_string(&module, &info, &options, &Default::default()).unwrap();

                let in_hlsl = for_direct3d.entry_point_names.iter().flatten().count();
                let in_msl = for_metal.entry_point_names.iter().flatten().count();
                assert_eq!([in_hlsl, in_msl], [module.entry_points.len(); 2], "{file}");
            }
        }
    }
}
