//! The hypotheses that a search tried, and what each paid for.

use serde::Serialize;

use crate::base::cost::Bill;

/// A hypothesis: a reading of the sheet, a set of candidates, and the best solid among them if there is one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tried {
    /// The sum of its payments. Lower is more plausible.
    pub cost: u64,
    /// What came of it.
    pub fate: Fate,
    /// What it paid for.
    pub paid: Vec<Payment>,
}

/// What came of a hypothesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fate {
    /// It has a solid, whose cost is included.
    Solved,
    /// It has none.
    NoSolid,
    /// A limit was reached first.
    Undecided,
}

/// One line of a hypothesis's bill.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Payment {
    /// What was assumed, set aside or built.
    pub item: &'static str,
    /// How many times.
    pub count: usize,
    /// What all of them cost.
    pub cost: u64,
}

impl Tried {
    pub(super) fn new(bill: &Bill, fate: Fate) -> Self {
        let paid = bill.entries().map(|(item, count)| Payment {
            item: item.words(),
            count,
            cost: item.weight() * count as u64,
        });
        Self { cost: bill.total(), fate, paid: paid.collect() }
    }
}
