pub fn open(_: crate::library::Library, _: Option<std::path::PathBuf>) -> anyhow::Result<()> { Ok(()) }
