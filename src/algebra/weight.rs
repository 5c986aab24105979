//! The exact numbers on the arcs of a weighted automaton.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::Ratio;

use crate::{Error, Result, limits};

pub(crate) type Fraction = Ratio<BigInt>;

/// A fraction of any size, ∞ or −∞. A [`Weighting`](super::Weighting) says how weights combine.
///
/// ```
/// use matrix_code::algebra::Weight;
///
/// let quarter: Weight = "0.25".parse()?;
/// assert_eq!((quarter.to_string(), quarter.to_f64()), ("1/4".into(), 0.25));
/// assert!(quarter < Weight::INFINITY);
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Weight(Extended);

#[derive(Clone, Debug)]
enum Extended {
    Below,
    Finite(Fraction),
    Above,
}

impl Weight {
    /// ∞.
    pub const INFINITY: Self = Self(Extended::Above);
    /// −∞.
    pub const NEG_INFINITY: Self = Self(Extended::Below);

    /// The same number, to the precision of a float.
    pub fn to_f64(&self) -> f64 {
        let Some(fraction) = self.fraction() else {
            return if *self == Self::INFINITY { f64::INFINITY } else { f64::NEG_INFINITY };
        };
        let (above, below) = (fraction.numer(), fraction.denom());
        // Either part alone may be too large for a float.
        let shift = 100 + below.bits() as i64 - above.bits() as i64;
        let leading = (above << shift.max(0)) / (below << (-shift).max(0));
        let half = (-shift).clamp(-2_000, 2_000) as i32 / 2;
        let rest = (-shift).clamp(-2_000, 2_000) as i32 - half;
        i128::try_from(leading).unwrap_or_default() as f64 * 2f64.powi(half) * 2f64.powi(rest)
    }

    pub(crate) fn of(fraction: Fraction) -> Self {
        Self(Extended::Finite(fraction))
    }

    /// None if it is infinite.
    pub(crate) fn fraction(&self) -> Option<&Fraction> {
        if let Extended::Finite(fraction) = &self.0 { Some(fraction) } else { None }
    }

    pub(crate) fn is_nought(&self) -> bool {
        self.fraction().is_some_and(|fraction| fraction.numer().bits() == 0)
    }

    pub(crate) fn is_fractional(&self) -> bool {
        self.fraction().is_some_and(|fraction| fraction.denom().bits() > 1)
    }

    pub(crate) fn bits(&self) -> u64 {
        self.fraction().map_or(0, |fraction| fraction.numer().bits() + fraction.denom().bits())
    }

    /// With a decimal beside a fraction.
    pub(crate) fn explained(&self) -> String {
        let near = self.to_f64();
        if !self.is_fractional() || !near.is_normal() {
            return self.to_string();
        }
        let rounded: f64 = format!("{near:.5e}").parse().unwrap_or(near);
        let is_plain = (1e-5..1e6).contains(&near.abs());
        let decimal = if is_plain { rounded.to_string() } else { format!("{rounded:e}") };
        let sign = if decimal.parse::<Self>().is_ok_and(|it| it == *self) { '=' } else { '≈' };
        format!("{self} {sign} {decimal}")
    }
}

// `Ratio` compares by a recursion as deep as the number is long.
impl Ord for Weight {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let rank = |weight: &Self| match weight.0 {
            Extended::Below => -1,
            Extended::Finite(_) => 0,
            Extended::Above => 1,
        };
        match self.fraction().zip(other.fraction()) {
            Some((a, b)) if a.denom() == b.denom() => a.numer().cmp(b.numer()),
            Some((a, b)) => (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())),
            None => rank(self).cmp(&rank(other)),
        }
    }
}

impl PartialEq for Weight {
    fn eq(&self, other: &Self) -> bool {
        match self.fraction().zip(other.fraction()) {
            // Both are in lowest terms.
            Some((a, b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            None => self.cmp(other).is_eq(),
        }
    }
}

impl Eq for Weight {}

impl PartialOrd for Weight {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Weight {
    fn from(number: i64) -> Self {
        Self::of(BigInt::from(number).into())
    }
}

impl FromStr for Weight {
    type Err = Error;

    /// Such as `3`, `-2.5`, `1/4`, `1e-3`, `∞` or `-inf`.
    fn from_str(text: &str) -> Result<Self> {
        let negated = text.trim().strip_prefix(['-', '−']);
        let size = negated.unwrap_or(text.trim().strip_prefix('+').unwrap_or(text.trim()));
        if ["∞", "inf", "infinity"].iter().any(|name| name.eq_ignore_ascii_case(size)) {
            return Ok(if negated.is_some() { Self::NEG_INFINITY } else { Self::INFINITY });
        }
        let (above, below) = size.split_once('/').unwrap_or((size, "1"));
        let (above, below) = (decimal(above.trim())?, decimal(below.trim())?);
        if below.numer().bits() == 0 {
            return Err(Error::Invalid("this weight divides by zero".into()));
        }
        let size = above / below;
        Ok(Self::of(if negated.is_some() { -size } else { size }))
    }
}

fn decimal(text: &str) -> Result<Fraction> {
    let not_a_number = || Error::Invalid("this weight is not a number".into());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, places].concat();
    let exponent = i64::from(exponent.parse::<i32>().map_err(|_| not_a_number())?);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(not_a_number());
    }
    if digits.len() + exponent.unsigned_abs() as usize > limits::WEIGHT_DIGITS {
        let most = limits::WEIGHT_DIGITS;
        return Err(Error::Invalid(format!("this weight passes the limit of {most} digits")));
    }
    let digits: BigInt = digits.parse().map_err(|_| not_a_number())?;
    let shift = exponent - places.len() as i64;
    let scale = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    Ok(if shift < 0 { Fraction::new(digits, scale) } else { (digits * scale).into() })
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match &self.0 {
            Extended::Below => "-∞".into(),
            Extended::Above => "∞".into(),
            Extended::Finite(whole) if !self.is_fractional() => whole.numer().to_string(),
            Extended::Finite(part) => format!("{}/{}", part.numer(), part.denom()),
        })
    }
}
