pub use crate::assessment::{
    ChosenDefault, File, Opened, Origin, Problem, Problems, Published, Read,
};
use crate::formats;
#[cfg(not(target_arch = "wasm32"))]
pub use formats::load as load_paths;
pub use formats::workbook::from_csv as to_workbook;
pub use formats::{
    MOST_BYTES, Sheet, open_catch_age as read_files, read_sheets, table_name, unpack,
};

/// Reads a folder of tables, a zip of one, a workbook, an `.rdat`, or loose files.
#[cfg(not(target_arch = "wasm32"))]
#[deprecated(note = "use formats::load and formats::open")]
pub fn read_paths(paths: &[impl AsRef<std::path::Path>]) -> Result<Opened, Problems> {
    read_files(&load_paths(paths)?)
}

/// The former home of the production model's readers.
#[deprecated(note = "use formats")]
pub mod production {
    use super::{File, Problems, formats};
    pub use formats::aspic::read as aspic_among;
    pub use formats::{is_production_only, open_production as read};

    /// The files as plain CSV, if the production model can read them.
    pub fn plain_tables(given: &[File]) -> Result<Vec<File>, Problems> {
        read(given).and_then(|_| formats::plain_tables(given))
    }
}

/// The former home of the sensitivity runs.
#[deprecated(note = "use formats::tables::sensitivity")]
pub mod sensitivity {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::formats::tables::sensitivity::attach;
    pub use crate::formats::tables::sensitivity::{
        Sensitivities, Sensitivity, Variant, read, with_weights,
    };
}
