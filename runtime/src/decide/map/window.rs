//! The box of keys that index the array of a map.
//!
//! With the ranges `10..13` and `0..4`, the key `[11, 2]` has the index `1 * 4 + 2`.

/// Longer keys are always hashed.
pub(super) const MOST_AXES: usize = 4;

/// A range on each axis. Neighbours on the last axis are neighbours in the array.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    pub least: [u32; MOST_AXES],
    pub sizes: [u32; MOST_AXES],
}

impl Window {
    /// The index of `key`, as if the first axis had no end. The array's bounds check supplies that.
    #[inline(always)]
    pub fn index(&self, key: &[u32]) -> Option<usize> {
        if key.len() > MOST_AXES {
            return None;
        }
        let mut index = 0_u64;
        for (axis, &word) in key.iter().enumerate() {
            let offset = word.wrapping_sub(self.least[axis]);
            if axis > 0 && offset >= self.sizes[axis] {
                return None;
            }
            index = index * u64::from(self.sizes[axis]) + u64::from(offset);
        }
        index.try_into().ok()
    }

    /// The key at `index`.
    pub fn key(&self, width: usize, mut index: usize) -> [u32; MOST_AXES] {
        let mut key = self.least;
        for axis in (0..width).rev() {
            let size = self.sizes[axis] as usize;
            (key[axis], index) = (key[axis] + (index % size) as u32, index / size);
        }
        key
    }

    /// The number of keys in the window.
    pub fn size(&self, width: usize) -> usize {
        self.sizes[..width].iter().fold(1, |all, &size| all.saturating_mul(size as usize))
    }

    /// The window with half as much again on each side on which it has outgrown `old`.
    pub fn with_room_beyond(mut self, old: &Self) -> Self {
        for axis in (0..MOST_AXES).filter(|&axis| old.sizes[axis] > 0) {
            let (least, size) = (self.least[axis], self.sizes[axis]);
            let (last, old_last) = (least + (size - 1), old.least[axis] + (old.sizes[axis] - 1));
            let below = if least < old.least[axis] { least.min(size / 2) } else { 0 };
            let above = if last > old_last { (u32::MAX - last).min(size / 2) } else { 0 };
            self.least[axis] -= below;
            self.sizes[axis] = size.saturating_add(below + above);
        }
        self
    }
}
