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
/// A run is good if it costs no more than this many times the best.
const NEARLY: f64 = 1.3;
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
    /// What each good run ended with, and its cost.
    ends: Vec<(f64, Vec<bool>)>,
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
    costs: Vec<f64>,
    total: f64,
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
        Self { neighbours, sights, passing, best, ends: Vec::new(), dice: Dice(0x9E37_79B9_7F4A_7C15) }
    }

    pub fn is_solid(&self, cell: Cell) -> bool {
        self.best[cell as usize]
    }

    /// Cools once, over so many steps.
    pub fn run(&mut self, steps: u64, budget: &Budget) {
        let (mut walk, most_moves) = (self.start(), MOVES_PER_CELL * (self.best.len() as u64 - 1));
        while walk.steps < steps && walk.moves < most_moves && budget.check_every(walk.moves as usize, STAGE).is_ok() {
            let progress = (walk.steps as f64 / steps as f64).max(walk.moves as f64 / most_moves as f64);
            let before = walk.steps;
            self.grow_cluster(&mut walk);
            let allowed = -between([HOT, COLD], progress) * self.dice.share().ln();
            self.turn_over(&mut walk, allowed);
            effort::add(walk.steps - before);
        }
        if walk.solid.contains(&true) {
            self.ends.push((walk.total, walk.solid));
            self.vote();
        }
    }

    /// Makes each cell as it is at the end of most of the good runs. They agree on the part, and differ in the slivers
    /// with which they explain its odd lines.
    fn vote(&mut self) {
        let least = self.ends.iter().map(|end| end.0).fold(f64::INFINITY, f64::min);
        self.ends.retain(|end| end.0 <= NEARLY * least);
        self.ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (cell, state) in self.best.iter_mut().enumerate() {
            let ayes = 2 * self.ends.iter().filter(|end| end.1[cell]).count();
            *state = if ayes == self.ends.len() { self.ends[0].1[cell] } else { ayes > self.ends.len() };
        }
    }

    fn start(&self) -> Walk {
        let solid = self.best.clone();
        let costs: Vec<_> = self.sights.iter().map(|sight| sight.cost(&solid)).collect();
        let sides = self.neighbours.iter().zip(&solid).filter(|(_, is_solid)| **is_solid).flat_map(|cell| cell.0);
        let surface: f64 = sides.filter(|(other, _)| !solid[*other as usize]).map(|side| side.1).sum();
        let (total, touched) = (surface + costs.iter().sum::<f64>(), [vec![0; solid.len()], vec![0; costs.len()]]);
        Walk { solid, costs, total, cluster: Vec::new(), changed: Vec::new(), touched, moves: 0, steps: 0 }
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
            *cost = self.sights[*sight as usize].cost(&walk.solid);
            change += *cost;
            walk.steps += 1 + self.sights[*sight as usize].depth() as u64 / 4;
        }
        if change > allowed {
            walk.cluster.iter().for_each(|&cell| walk.solid[cell as usize] = state);
        } else {
            walk.changed.iter().for_each(|&(sight, cost)| walk.costs[sight as usize] = cost);
            walk.total += change;
        }
    }
}
