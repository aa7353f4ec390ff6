//! The cut of a section is in the material where it is hatched, and not where it is blank. No face is cut along a line
//! that the view lacks.
//!
//! The other rules see a section through its lines of sight, which start at the cut.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use varisat::Lit;

use super::{Claim, Encoder, Formula, Rule};
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::candidates::blocks::{BlockId, Blocks};
use crate::candidates::faces::FaceId;
use crate::geom::{Curve2, Point3, Vector3, slice};

/// Tells whether a point is in the material.
#[derive(Default)]
pub(super) struct Material {
    /// The states on both sides of each face, where whole faces tie them to the outside.
    beside: Table<FaceId, Option<[Lit; 2]>>,
    /// The parity of each list of literals that has been asked for.
    known: FxHashMap<Vec<Lit>, Option<Lit>>,
}

impl Material {
    pub fn new(blocks: &Blocks, solid: &Table<BlockId, Lit>) -> Self {
        let mut tied = UnionFind::new(blocks.count);
        blocks.sides.iter().flatten().for_each(|[a, b]| _ = tied.union(a.index(), b.index()));
        let is_tied = |sides: &[BlockId; 2]| tied.equiv(sides[0].index(), Blocks::outside().index());
        let beside = blocks.sides.map(|sides| sides.filter(is_tied).map(|sides| sides.map(|block| solid[block])));
        Self { beside, ..Self::default() }
    }
}

impl Encoder<'_> {
    pub(super) fn sections(&mut self) -> Result<()> {
        let (views, faces) = (self.views, self.faces);
        if !views.has_sections() {
            return Ok(());
        }
        self.formula.begin(Rule::Sections);
        for (id, view) in views.graphs.entries() {
            let hatched = view.scope.hatched.iter().map(|p| (p, true));
            for (p, is_hatched) in hatched.chain(view.scope.blank.iter().map(|p| (p, false))) {
                self.check()?;
                let Some(cut) = view.scope.cut_at(p, faces.tolerance.point) else { continue };
                let height = view.frame.height(&slice::plane(&view.frame, cut.height, faces.tolerance).origin);
                let solid = self.solid_at(&view.frame.raise(p, height));
                let excuse = self.excuse_claim(id, Claim::Hatching(is_hatched), &Curve2::Line(*p, *p));
                match solid {
                    Some(solid) => {
                        self.formula.add(excuse.into_iter().chain([if is_hatched { solid } else { !solid }]))
                    }
                    None if is_hatched => self.formula.add(excuse),
                    None => {}
                }
            }
        }
        for face in faces.faces.ids() {
            self.check()?;
            for outline in faces.outlines(face, views).iter().filter(|outline| !outline.is_drawn) {
                let excuse = self.excuse_image(outline.view, outline.image.clone());
                self.formula.add(excuse.into_iter().chain([!Formula::used(face)]));
            }
        }
        Ok(())
    }

    /// The literal that says that a point is in the material. `None` is false.
    ///
    /// That is the state of its block. Where faces cross there is none, and those on a ray to the next block count.
    pub(super) fn solid_at(&mut self, p: &Point3) -> Option<Lit> {
        let mut terms = Vec::new();
        for hit in self.faces.escape(p, &Vector3::zeros()) {
            let before = self.material.beside[hit.face].map(|sides| sides[usize::from(!hit.rising)]);
            terms.push(before.unwrap_or(Formula::used(hit.face)));
            if before.is_some() {
                break;
            }
        }
        let formula = &mut self.formula;
        *self.material.known.entry(terms).or_insert_with_key(|terms| formula.odd(terms.iter().copied()))
    }
}
