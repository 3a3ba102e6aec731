/// The released name of [`FittedStock`](crate::projection::FittedStock).
#[deprecated(note = "use `FittedStock`")]
pub type Basis = crate::projection::FittedStock;
