#![doc = include_str!("../README.md")]

mod berlekamp_massey;
mod characteristic;
mod determinant;
mod distance;
mod distinct_degree;
mod evaluate;
mod jump;
mod karatsuba;
mod mersenne;
mod modulus;
mod period;
mod polynomial;
mod streams;

pub use characteristic::{characteristic_polynomial, minimal_polynomial_of_state};
pub use distance::{Distance, DistanceError, MAX_DISTANCE_BITS};
pub use jump::{Jump, Jumper};
pub use num_bigint::{BigInt, BigUint};
pub use period::{Factors, Period};
pub use polynomial::Polynomial;
pub use streams::Streams;

/// Why there is no polynomial, jump or set of streams.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error(transparent)]
    Nonconformity(#[from] f2lab_core::Nonconformity),
    #[error(transparent)]
    Distance(#[from] DistanceError),
    #[error("the transition matrix is singular: a step loses information, so there is no way back")]
    Singular,
    #[error("this jump was made for another generator")]
    OtherGenerator,
    #[error("streams that are 0 outputs apart are all the same")]
    ZeroSpacing,
    #[error(
        "the streams would wrap round the period and overlap: they span {span} outputs, and this state's period \
         is {period}"
    )]
    Overlap { span: String, period: String },
    #[error(
        "the streams cannot be proved not to overlap: they span {span} outputs, and this state's \
         period is only known to be at least {at_least}"
    )]
    Unproved { span: String, at_least: String },
    #[error(
        "the characteristic polynomial is out of reach: the matrix is large and dense, and no one state \
         generates the others"
    )]
    TooCostly,
    #[error("self-check failed: {0}")]
    SelfCheck(&'static str),
}
