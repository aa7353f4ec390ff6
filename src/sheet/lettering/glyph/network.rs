//! A perceptron of three layers with weights of one byte, which `tools/lettering/train.py` writes.
//!
//! The weights are used where they lie in the program, so a sheet without drawn lettering never loads them.

use std::sync::LazyLock;

use crate::base::effort;

static NETWORK: LazyLock<Network> = LazyLock::new(|| Network::unpack(Bytes(include_bytes!("network.bin"))));

/// What one glyph costs, in the budget's steps.
const STEPS: u64 = 6000;

/// A character, and how the training fonts set it. Lengths are in heights of a capital, up from the baseline.
#[derive(Debug)]
pub(crate) struct Class {
    pub letter: char,
    pub bottom: Spread,
    pub top: Spread,
    /// The white before it and after it.
    pub bearings: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    pub mean: f64,
    pub deviation: f64,
}

struct Layer {
    scales: Vec<f32>,
    biases: Vec<f32>,
    /// Signed bytes: for each input, its weight in each output.
    weights: &'static [u8],
}

struct Network {
    classes: Vec<Class>,
    layers: Vec<Layer>,
}

pub(crate) fn class_of(letter: char) -> Option<&'static Class> {
    NETWORK.classes.iter().find(|class| class.letter == letter)
}

/// Each class, and the chance that the features show it.
pub(super) fn chances(features: Vec<f32>) -> impl Iterator<Item = (&'static Class, f32)> {
    effort::add(STEPS);
    let mut values = features;
    for (depth, layer) in NETWORK.layers.iter().enumerate() {
        if depth > 0 {
            values.iter_mut().for_each(|value| *value = value.max(0.0));
        }
        values = layer.apply(&values);
    }
    let greatest = values.iter().copied().fold(f32::MIN, f32::max);
    values.iter_mut().for_each(|value| *value = (*value - greatest).exp());
    let total: f32 = values.iter().sum();
    NETWORK.classes.iter().zip(values.into_iter().map(move |odds| odds / total))
}

impl Layer {
    fn apply(&self, inputs: &[f32]) -> Vec<f32> {
        debug_assert_eq!(inputs.len() * self.biases.len(), self.weights.len());
        let mut sums = vec![0.0; self.biases.len()];
        let rows = inputs.iter().zip(self.weights.chunks_exact(sums.len()));
        for (input, weights) in rows.filter(|(input, _)| **input != 0.0) {
            for (sum, weight) in sums.iter_mut().zip(weights) {
                *sum += input * f32::from(weight.cast_signed());
            }
        }
        sums.iter().zip(&self.scales).zip(&self.biases).map(|((sum, scale), bias)| sum * scale + bias).collect()
    }
}

impl Network {
    fn unpack(mut bytes: Bytes) -> Self {
        let classes = (0..bytes.word()).map(|_| bytes.class()).collect();
        let mut layers = Vec::new();
        while !bytes.0.is_empty() {
            layers.push(bytes.layer());
        }
        Self { classes, layers }
    }
}

/// What is left of the file. Its numbers are little-endian.
struct Bytes(&'static [u8]);

impl Bytes {
    fn take(&mut self, count: usize) -> &'static [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    fn word(&mut self) -> u32 {
        let bytes = self.take(size_of::<u32>());
        u32::from_le_bytes(std::array::from_fn(|k| bytes[k]))
    }

    fn number(&mut self) -> f32 {
        f32::from_bits(self.word())
    }

    fn class(&mut self) -> Class {
        let letter = char::from_u32(self.word()).unwrap_or(char::REPLACEMENT_CHARACTER);
        let [bottom, top] = [(); 2].map(|()| Spread { mean: self.number().into(), deviation: self.number().into() });
        Class { letter, bottom, top, bearings: [(); 2].map(|()| self.number().into()) }
    }

    fn layer(&mut self) -> Layer {
        let [inputs, outputs] = [(); 2].map(|()| self.word() as usize);
        let [scales, biases] = [(); 2].map(|()| (0..outputs).map(|_| self.number()).collect());
        Layer { scales, biases, weights: self.take(inputs * outputs) }
    }
}
