use crate::assessment::{File, Problems};
pub use crate::formats::bam::{
    Agreement, BENCHMARK_TOLERANCE, Conversion, Finding, Optimum, PREDICTION_TOLERANCE, Pair,
    Proof, Standing, is_dput, read,
};
pub use crate::formats::convert_bam as convert;

/// A user's files as they are or, if they come to an `.rdat`, its tables and their proof.
#[deprecated(note = "use formats::open or formats::plain_tables")]
pub fn tables(files: &[File]) -> Result<(Vec<File>, Option<Proof>), Problems> {
    Ok(convert(files)?.map_or_else(|| (files.to_vec(), None), |bam| (bam.files, Some(bam.proof))))
}
