//! Chooses the solid cells by simulated annealing.
//!
//! A feature is many cells, and half of one costs more than all or none. So each move turns over a cluster, which grows
//! from one cell across the sides on which a surface would be dear (after Wolff). The numbers are drawn from a fixed
//! seed, so the result is the same on every run.

use super::STAGE;
use super::cells::{Bond, Cell, OUTSIDE};
use super::sights::Sight;
use crate::base::budget::Budget;
use crate::base::effort;

/// The temperatures at the start and the end of a run, in the unit of the costs.
const HOT: f64 = 0.1;
const COLD: f64 = 0.003;
/// The least and the greatest cost of a side at which a cluster is as likely to stop as to go on.
const GRIPS: [f64; 2] = [0.0001, 0.02];
/// Each run weighs all lines up to this many times more or less against the surfaces, and each line by up to this share
/// more or less again. What all runs agree on then does not hang on the weights.
const SWING: f64 = 2.0;
const SCATTER: f64 = 0.8;
/// A small problem has long since settled after this many moves for each cell.
const MOVES_PER_CELL: u64 = 400;
/// The steps of work in a move, besides those for its cells and lines.
const MOVE: u64 = 10;

pub(super) struct Annealer {
    /// For each cell, its neighbours and what a surface between them costs.
    neighbours: Vec<Vec<(Cell, f64)>>,
    sights: Vec<Sight>,
    /// For each cell, the sights that pass it.
    passing: Vec<Vec<u32>>,
    best: Vec<bool>,
    /// For each cell, in how many more runs it ended solid than empty.
    leads: Vec<i32>,
    dice: Dice,
}

/// Vigna's xorshift64*.
struct Dice(u64);

impl Dice {
    /// From zero to one.
    fn share(&mut self) -> f64 {
        self.0 ^= self.0 >> 12;
        self.0 ^= self.0 << 25;
        self.0 ^= self.0 >> 27;
        (self.0.wrapping_mul(0x2545_F491_4F6C_DD1D) >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// The value at a share of the way from one to another, in equal ratios.
fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from * (to / from).powf(share)
}

/// One run's cells, and its room for a move.
struct Walk {
    solid: Vec<bool>,
    /// For each sight, how much this run makes of it, and what it costs.
    gains: Vec<f64>,
    costs: Vec<f64>,
    cluster: Vec<Cell>,
    /// The sights that the move changes, with their new costs.
    changed: Vec<(u32, f64)>,
    /// The last move that touched each cell, and each sight.
    touched: [Vec<u64>; 2],
    moves: u64,
    steps: u64,
}

impl Annealer {
    /// It starts with all that lies within the outlines.
    pub fn new(count: usize, bonds: Vec<Bond>, sights: Vec<Sight>) -> Self {
        let (mut neighbours, mut passing) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for Bond { cells: [a, b], cost } in bonds {
            neighbours[a as usize].push((b, cost));
            neighbours[b as usize].push((a, cost));
        }
        for (sight, k) in sights.iter().zip(0..) {
            sight.cells().for_each(|cell| passing[cell as usize].push(k));
        }
        passing.iter_mut().for_each(Vec::dedup);
        let best = (0..count).map(|cell| cell != OUTSIDE as usize).collect();
        Self { neighbours, sights, passing, best, leads: vec![0; count], dice: Dice(0x9E37_79B9_7F4A_7C15) }
    }

    pub fn is_solid(&self, cell: Cell) -> bool {
        self.best[cell as usize]
    }

    /// Cools once, over so many steps.
    pub fn run(&mut self, steps: u64, budget: &Budget) {
        let gain = between([1.0 / SWING, SWING], self.dice.share());
        let gains = (0..self.sights.len()).map(|_| gain * (1.0 + SCATTER * (2.0 * self.dice.share() - 1.0))).collect();
        let (mut walk, most_moves) = (self.start(gains), MOVES_PER_CELL * (self.best.len() as u64 - 1));
        while walk.steps < steps && walk.moves < most_moves && budget.check_every(walk.moves as usize, STAGE).is_ok() {
            let progress = (walk.steps as f64 / steps as f64).max(walk.moves as f64 / most_moves as f64);
            let before = walk.steps;
            self.grow_cluster(&mut walk);
            let allowed = -between([HOT, COLD], progress) * self.dice.share().ln();
            self.turn_over(&mut walk, allowed);
            effort::add(walk.steps - before);
        }
        if walk.solid.contains(&true) {
            self.count(&walk.solid);
        }
    }

    /// Makes each cell as it was at the end of most runs. They agree on the part, and differ in the slivers with which
    /// they explain its odd lines.
    fn count(&mut self, solid: &[bool]) {
        for ((lead, state), &is_solid) in self.leads.iter_mut().zip(&mut self.best).zip(solid) {
            *lead += if is_solid { 1 } else { -1 };
            *state = *lead > 0 || *lead == 0 && *state;
        }
    }

    fn start(&self, gains: Vec<f64>) -> Walk {
        let solid = self.best.clone();
        let costs: Vec<_> = self.sights.iter().zip(&gains).map(|(sight, gain)| gain * sight.cost(&solid)).collect();
        let touched = [vec![0; solid.len()], vec![0; costs.len()]];
        Walk { gains, solid, costs, cluster: Vec::new(), changed: Vec::new(), touched, moves: 0, steps: 0 }
    }

    fn grow_cluster(&mut self, walk: &mut Walk) {
        walk.moves += 1;
        let seed = 1 + (self.dice.share() * (walk.solid.len() - 1) as f64) as usize;
        let (grip, state) = (between(GRIPS, self.dice.share()), walk.solid[seed]);
        walk.touched[0][seed] = walk.moves;
        walk.cluster.clear();
        walk.cluster.push(seed as Cell);
        let mut done = 0;
        while let Some(&cell) = walk.cluster.get(done) {
            for &(other, cost) in &self.neighbours[cell as usize] {
                let is_free = other != OUTSIDE && walk.touched[0][other as usize] != walk.moves;
                if is_free && walk.solid[other as usize] == state && cost * self.dice.share() > grip {
                    walk.touched[0][other as usize] = walk.moves;
                    walk.cluster.push(other);
                }
            }
            walk.steps += 1 + self.neighbours[cell as usize].len() as u64 / 2;
            done += 1;
        }
    }

    /// Turns the cluster over, unless that costs more than is allowed.
    fn turn_over(&self, walk: &mut Walk, allowed: f64) {
        let (state, mut change, mut savable) = (walk.solid[walk.cluster[0] as usize], 0.0, 0.0);
        walk.changed.clear();
        for &cell in &walk.cluster {
            let rim =
                self.neighbours[cell as usize].iter().filter(|side| walk.touched[0][side.0 as usize] != walk.moves);
            change +=
                rim.map(|&(other, cost)| if walk.solid[other as usize] == state { cost } else { -cost }).sum::<f64>();
            for &sight in &self.passing[cell as usize] {
                if std::mem::replace(&mut walk.touched[1][sight as usize], walk.moves) != walk.moves {
                    walk.changed.push((sight, 0.0));
                    savable += walk.costs[sight as usize];
                }
            }
            walk.steps += self.passing[cell as usize].len() as u64 / 4;
        }
        walk.steps += MOVE;
        walk.cluster.iter().for_each(|&cell| walk.solid[cell as usize] = !state);
        // With every line explained, the move would cost this. Each line that is looked at can only add to it.
        change -= savable;
        for (sight, cost) in &mut walk.changed {
            if change > allowed {
                break;
            }
            *cost = walk.gains[*sight as usize] * self.sights[*sight as usize].cost(&walk.solid);
            change += *cost;
            walk.steps += 1 + self.sights[*sight as usize].depth() as u64 / 4;
        }
        if change > allowed {
            walk.cluster.iter().for_each(|&cell| walk.solid[cell as usize] = state);
        } else {
            walk.changed.iter().for_each(|&(sight, cost)| walk.costs[sight as usize] = cost);
        }
    }
}
