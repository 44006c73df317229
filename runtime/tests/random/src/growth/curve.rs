//! Steps at doubling sizes, held against a degree.

const FIRST_SIZE: usize = 8;
/// Steps that keep rising faster than their degree are followed to this size,
const LAST_SIZE: usize = 1 << 14;
/// or to this many.
pub const MOST_STEPS: u64 = 1 << 26;
/// So many doublings in a row that are too steep are no accident of the data.
const STEEP_DOUBLINGS: usize = 3;
/// After so many there is no need to follow the steps further.
const PLAINLY_STEEP_DOUBLINGS: usize = 6;

/// How far steps that grow as they should are followed.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The greatest size.
    pub size: usize,
    /// No larger size is tried after one that took this many steps.
    pub steps: u64,
}

/// The steps at each size.
#[derive(Debug)]
pub struct Curve(Vec<(usize, u64)>);

/// What a curve says of a degree.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Within,
    /// The steps were too steep when they became too many to follow, but not for long.
    Unsettled,
    Faster,
}

impl Curve {
    /// Doubles the size within `effort`, and further while the last doubling is too steep. Below
    /// `settled_size`, steps may be too steep and yet be within `degree`. `run` gives the steps at
    /// a size, or [`MOST_STEPS`] if there are more.
    pub fn measure<E>(
        (degree, settled_size): (u32, usize),
        effort: Effort,
        mut run: impl FnMut(usize) -> Result<u64, E>,
    ) -> Result<(Self, Verdict), E> {
        let (mut curve, mut size) = (Self(Vec::new()), FIRST_SIZE);
        loop {
            let steps = run(size)?.max(1);
            curve.0.push((size, steps));
            // A run that was cut short can show that the steps are too many, but not that they are
            // few enough.
            if steps >= MOST_STEPS && size > FIRST_SIZE && curve.steep(degree) == 0 {
                curve.0.pop();
            }
            let (steep, is_last) = (curve.steep(degree), size >= LAST_SIZE || steps >= MOST_STEPS);
            let is_enough = curve.0.len() > 1 && (size >= effort.size || steps >= effort.steps);
            let enough_doublings = if is_last { STEEP_DOUBLINGS } else { PLAINLY_STEEP_DOUBLINGS };
            if steep == 0 && is_enough {
                return Ok((curve, Verdict::Within));
            } else if steep >= enough_doublings && size >= settled_size {
                return Ok((curve, Verdict::Faster));
            } else if is_last {
                return Ok((curve, Verdict::Unsettled));
            }
            size *= 2;
        }
    }

    /// The nearest whole exponent of the growth over the last two doublings.
    pub fn growth(&self) -> u32 {
        let most = |end: usize| self.0[..end].iter().map(|&(_, steps)| steps).max().unwrap_or(1);
        let doublings = (self.0.len() - 1).min(2);
        let ratio = most(self.0.len()) as f64 / most(self.0.len() - doublings) as f64;
        (ratio.log2() / doublings.max(1) as f64).round() as u32
    }

    /// For how many of the last doublings steps / size^degree rose to a new height, by more than
    /// the square root of the 2 that one more degree would give.
    fn steep(&self, degree: u32) -> usize {
        let height = |&(size, steps): &(usize, u64)| {
            (steps as f64).log2() - f64::from(degree) * (size as f64).log2()
        };
        let heights = Vec::from_iter(self.0.iter().map(height));
        let is_steep =
            |&at: &usize| heights[..at].iter().all(|earlier| heights[at] > earlier + 0.5);
        (1..heights.len()).rev().take_while(is_steep).count()
    }
}
