//! Gaussian elimination over the integers, for the analyses of lists that move in step.

/// Linearly independent vectors of one length, in echelon form: each is 0 at the pivot of every
/// earlier one.
#[derive(Clone, Default)]
pub struct Basis(Vec<Vec<i128>>);

impl Basis {
    /// Extends the span by `vector`. It gives `None`, and changes nothing, if a number overflows.
    pub fn add(&mut self, mut vector: Vec<i128>) -> Option<()> {
        for (earlier, pivot) in self.0.iter().zip(self.pivots()) {
            let (ours, theirs) = (vector[pivot], earlier[pivot]);
            for (own, other) in vector.iter_mut().zip(earlier).filter(|_| ours != 0) {
                *own = own.checked_mul(theirs)?.checked_sub(other.checked_mul(ours)?)?;
            }
        }
        if vector.iter().any(|&it| it != 0) {
            self.0.push(vector);
        }
        Some(())
    }

    /// The vectors. Their number is the rank.
    pub fn vectors(&self) -> &[Vec<i128>] {
        &self.0
    }

    /// The first column in which each vector is not 0.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|vector| vector.iter().position(|&it| it != 0))
    }
}
