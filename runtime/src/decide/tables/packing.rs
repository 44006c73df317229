//! Packs a vector of small codes into 32-bit words, with as few bits for each as the greatest needs.

#[derive(Clone, Copy, Default)]
pub(in crate::decide) struct Packing {
    /// A code takes `1 << log_bits` bits, so none lies across two words.
    log_bits: u32,
    greatest_code: u32,
    words: usize,
}

impl Packing {
    /// The packing of `length` codes, with room for `codes` different ones.
    pub fn new(length: u32, codes: u64) -> Self {
        let log_bits = codes.next_power_of_two().ilog2().next_power_of_two().ilog2();
        let words = ((length as usize) << log_bits).div_ceil(32);
        Self { log_bits, greatest_code: u32::MAX >> (32 - (1 << log_bits)), words }
    }

    #[inline(always)]
    pub fn words(self) -> usize {
        self.words
    }

    /// The bits of one code.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        1 << self.log_bits
    }

    /// How many different codes fit.
    pub fn capacity(self) -> u64 {
        u64::from(self.greatest_code) + 1
    }

    #[inline(always)]
    pub fn get(self, word_at: impl FnOnce(usize) -> u32, position: u32) -> u32 {
        let bit = (position as usize) << self.log_bits;
        word_at(bit / 32) >> (bit % 32) & self.greatest_code
    }

    /// Sets a code that is 0 so far.
    #[inline(always)]
    pub fn put(self, words: &mut [u32], position: u32, code: u32) {
        let bit = (position as usize) << self.log_bits;
        words[bit / 32] |= code << (bit % 32);
    }
}
