//! A linear congruential generator, so that every run sees the same cases.

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        // Neighbouring seeds would otherwise begin alike.
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29))
    }

    /// From zero up to one.
    pub fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 40) as f64 / f64::from(1 << 24)
    }

    /// A whole number from `low` to `high`, both included.
    pub fn whole(&mut self, low: u32, high: u32) -> f64 {
        f64::from(low) + (self.share() * f64::from(high - low + 1)).floor()
    }

    pub fn toss(&mut self) -> bool {
        self.share() < 0.5
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.share() * choices.len() as f64) as usize]
    }
}
