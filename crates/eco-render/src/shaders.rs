//! The shader modules, each joined from the files that it needs.

#[derive(Clone, Copy)]
pub(crate) struct Shader {
    pub name: &'static str,
    pub source: &'static str,
}

/// The first file has the entry points, and names the module.
macro_rules! shader {
    ($name:literal $(, $file:literal)*) => {
        Shader {
            name: $name,
            source: concat!(
                $(include_str!(concat!("../../../shaders/", $file, ".wgsl")),)*
                include_str!(concat!("../../../shaders/", $name, ".wgsl"))
            ),
        }
    };
}

pub(crate) const TREE: Shader = shader!("tree", "common", "deformation", "plant");
pub(crate) const IMPOSTOR: Shader = shader!("impostor", "common", "deformation", "plant");
pub(crate) const SELECT: Shader = shader!("select", "common", "deformation", "plant");
pub(crate) const TERRAIN: Shader = shader!("terrain", "common", "land", "water");
pub(crate) const UNDERGROWTH: Shader = shader!("undergrowth", "common", "land");
pub(crate) const DEADWOOD: Shader = shader!("deadwood", "common");
pub(crate) const BACKDROP: Shader = shader!("backdrop", "common");
pub(crate) const RESOLVE: Shader = shader!("resolve");

/// Defines a test that a `repr(C)` struct has the size and the offsets that naga gives a struct of a shader. Each of
/// that struct's members is listed, followed by `= field` where the Rust field that starts it has another name.
macro_rules! layout_test {
    ($test:ident, $shader:ident::$name:ident, $rust:ty { $($member:ident $(= $field:ident)?),+ $(,)? }) => {
        #[cfg(test)]
        #[test]
        fn $test() {
            let offsets = [$((stringify!($member), $crate::shaders::layout_test!(@offset $rust, $($field,)? $member))),+];
            let (size, members) = $crate::shaders::tests::layout_of($crate::shaders::$shader, stringify!($name));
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
    fn parsed(Shader { source, .. }: Shader) -> (naga::Module, ModuleInfo) {
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
        let validation = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
        (module, validation.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source))))
    }

    /// A struct's size, and its members' names and offsets.
    pub(crate) fn layout_of(shader: Shader, name: &str) -> (usize, Vec<(String, usize)>) {
        let (module, _) = parsed(shader);
        let found = module.types.iter().find(|(_, own)| own.name.as_deref() == Some(name));
        let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, own)| &own.inner) else {
            panic!("{} has no struct {name}", shader.name)
        };
        let member = |own: &naga::StructMember| (own.name.clone().unwrap_or_default(), own.offset as usize);
        (*span as usize, members.iter().map(member).collect())
    }

    #[test]
    fn cards_and_wood_axes_have_the_size_that_the_shader_reads() {
        assert_eq!(layout_of(TREE, "Card").0, size_of::<Card>());
        assert_eq!(layout_of(TREE, "WoodAxis").0, size_of::<WoodAxis>());
    }

    #[test]
    fn every_entry_point_translates_to_hlsl_and_msl() {
        for shader in [TREE, IMPOSTOR, SELECT, TERRAIN, UNDERGROWTH, DEADWOOD, BACKDROP, RESOLVE] {
            let (module, info) = parsed(shader);
            let has_override =
                module.overrides.iter().any(|(_, own)| own.name.as_deref() == Some("DEFORMED"));
            for deformed in [0.0, 1.0].into_iter().take(1 + usize::from(has_override)) {
                let constants = has_override.then(|| ("DEFORMED".to_owned(), deformed)).into_iter().collect();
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
                assert_eq!([in_hlsl, in_msl], [module.entry_points.len(); 2], "{}", shader.name);
            }
        }
    }
}
