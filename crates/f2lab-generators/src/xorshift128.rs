//! xorshift128 (Marsaglia 2003).

use f2lab_core::{Generator, Layout, impl_standard_traits};

use crate::{
    DEFAULT_SEED,
    word::{narrow, widen},
};

/// Marsaglia's xorshift on four words, oldest first. He gives no seeding, so it is seeded like a twister.
#[derive(Clone, Debug)]
pub struct Xorshift128([u32; 4]);

impl Default for Xorshift128 {
    fn default() -> Self {
        crate::seeded(Self([0; 4]), DEFAULT_SEED.into())
    }
}

impl Generator for Xorshift128 {
    fn name(&self) -> &str {
        "xorshift128"
    }

    fn layout(&self) -> Layout {
        Layout::new(32, 4)
    }

    fn read_state(&self, words: &mut [u64]) {
        widen(&self.0, words);
    }

    fn write_state(&mut self, words: &[u64]) {
        narrow(words, &mut self.0);
    }

    #[inline]
    fn next_word(&mut self) -> u64 {
        let [x0, x1, x2, x3] = self.0;
        let e = x0 ^ (x0 << 11);
        let x4 = x3 ^ (x3 >> 19) ^ e ^ (e >> 8);
        self.0 = [x1, x2, x3, x4];
        x4.into()
    }
}

impl_standard_traits!(impl[] Xorshift128, 32);
