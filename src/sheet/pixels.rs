//! A picture of one byte to a pixel. The middle of the pixel in column `x` and row `y` is the point `(x, y)`.

use crate::geom::Point2;

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    /// Row after row.
    pub values: Vec<u8>,
}

impl std::fmt::Debug for Pixels {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} × {} pixels", self.width, self.height)
    }
}

impl Pixels {
    pub fn filled(width: usize, height: usize, value: u8) -> Self {
        Self { width, height, values: vec![value; width * height] }
    }

    pub fn longer_side(&self) -> usize {
        self.width.max(self.height)
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.values[y * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u8] {
        &mut self.values[y * self.width..][..self.width]
    }

    /// Zero outside the picture.
    #[inline]
    pub fn get(&self, x: isize, y: isize) -> u8 {
        let is_inside = (x as usize) < self.width && (y as usize) < self.height;
        if is_inside { self.values[y as usize * self.width + x as usize] } else { 0 }
    }

    /// The value between the four nearest pixels.
    #[inline]
    pub fn at(&self, p: Point2) -> f64 {
        // Truncation rounds down from -1 on, and further out all four pixels are zero.
        let (x, y) = ((p.x + 2.0) as isize - 2, (p.y + 2.0) as isize - 2);
        let (right, up) = (p.x - x as f64, p.y - y as f64);
        let along = |y| f64::from(self.get(x, y)) * (1.0 - right) + f64::from(self.get(x + 1, y)) * right;
        along(y) * (1.0 - up) + along(y + 1) * up
    }

    /// Puts the last row first.
    pub fn flip(&mut self) {
        for y in 0..self.height / 2 {
            let (low, high) = self.values.split_at_mut((self.height - 1 - y) * self.width);
            low[y * self.width..][..self.width].swap_with_slice(&mut high[..self.width]);
        }
    }

    /// Puts the last column first.
    pub fn mirror(&mut self) {
        (0..self.height).for_each(|y| self.row_mut(y).reverse());
    }

    /// With its rows as columns.
    pub fn transposed(&self) -> Self {
        /// This many rows stay in the cache while their columns are read.
        const BAND: usize = 64;
        let mut turned = Self::filled(self.height, self.width, 0);
        for first in (0..self.height).step_by(BAND) {
            for x in 0..self.width {
                for y in first..(first + BAND).min(self.height) {
                    turned.values[x * self.height + y] = self.values[y * self.width + x];
                }
            }
        }
        turned
    }

    /// The mean of each square of `side` pixels.
    pub fn reduced(&self, side: usize) -> Self {
        let mut small = Self::filled(self.width.div_ceil(side), self.height.div_ceil(side), 0);
        for (y, band) in self.values.chunks(side * self.width).enumerate() {
            let mut sums = vec![0u32; self.width];
            for row in band.chunks(self.width) {
                sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += u32::from(value));
            }
            let rows = band.len() / self.width;
            for (mean, square) in small.row_mut(y).iter_mut().zip(sums.chunks(side)) {
                *mean = (square.iter().sum::<u32>() / (rows * square.len()) as u32) as u8;
            }
        }
        small
    }

    /// The stretches of a row that are not zero.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
        /// Blank paper is passed over this many pixels at a time.
        const STRIDE: usize = 16;
        let (row, mut x) = (self.row(y), 0);
        std::iter::from_fn(move || {
            while row.get(x..x + STRIDE).is_some_and(|ahead| ahead == [0; STRIDE]) {
                x += STRIDE;
            }
            let start = x + row[x..].iter().position(|&value| value != 0)?;
            x = start + row[start..].iter().take_while(|&&value| value != 0).count();
            Some(start..x)
        })
    }
}
