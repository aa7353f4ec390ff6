//! Follows a file's representations from the whole assembly down to each copy of each solid.

use nalgebra::Isometry3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::records::{File, Record};
use super::space::Space;
use crate::base::error::Result;
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};

const SOLIDS: [&str; 4] = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "SHELL_BASED_SURFACE_MODEL"];

/// A solid's record, and where this copy of it is.
type Placed<'a> = (Record<'a>, Space);

/// The representations of one part or assembly, which share their coordinates.
#[derive(Default)]
struct Shape<'a> {
    solids: Vec<Placed<'a>>,
    /// Each shape that is placed in this one, how, and the record that says so.
    children: Vec<(usize, Isometry3<f64>, Record<'a>)>,
}

struct Assembly<'a> {
    representations: Vec<Record<'a>>,
    /// The position of each representation, by its record's number.
    positions: FxHashMap<u64, usize>,
    same: UnionFind<usize>,
}

pub(super) fn placed_solids<'a>(file: &'a File<'a>) -> Result<Vec<Placed<'a>>> {
    let shapes = Assembly::new(file)?.shapes(file)?;
    let mut is_root = vec![true; shapes.len()];
    shapes.iter().flat_map(|shape| &shape.children).for_each(|child| is_root[child.0] = false);
    let roots = (0..shapes.len()).rev().filter(|&k| is_root[k]);
    let mut pending: Vec<_> = roots.map(|k| (k, Isometry3::identity(), 0)).collect();
    let (mut placed, mut visited) = (Vec::new(), 0);
    while let Some((k, motion, depth)) = pending.pop() {
        placed.extend(shapes[k].solids.iter().map(|(solid, space)| (solid.clone(), Space { motion, ..*space })));
        for (child, inner, record) in shapes[k].children.iter().rev() {
            visited += 1 + shapes[*child].solids.len();
            if depth == MAX_NESTING || visited > MAX_ENTITIES {
                return Err(record.fault("the assembly contains itself, or is beyond the limits of depth or size"));
            }
            pending.push((*child, motion * inner, depth + 1));
        }
    }
    Ok(placed)
}

impl<'a> Assembly<'a> {
    fn new(file: &'a File<'a>) -> Result<Self> {
        let is_shape = |record: Record<'a>| match record.kind {
            "" => record.part("REPRESENTATION"),
            "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" => None,
            _ => Some(record),
        };
        let representations: Vec<_> = file.all("SHAPE_REPRESENTATION")?.into_iter().filter_map(is_shape).collect();
        let positions = representations.iter().enumerate().map(|(k, record)| (record.id, k)).collect();
        let mut assembly = Self { same: UnionFind::new(representations.len()), representations, positions };
        for relation in file.all("SHAPE_REPRESENTATION_RELATIONSHIP")?.iter().filter(|record| !record.kind.is_empty()) {
            if let (Some(a), Some(b)) = (assembly.shape(relation.link_id(2)?), assembly.shape(relation.link_id(3)?)) {
                assembly.same.union(a, b);
            }
        }
        Ok(assembly)
    }

    fn shape(&self, representation: u64) -> Option<usize> {
        self.positions.get(&representation).map(|&k| self.same.find(k))
    }

    fn shapes(&self, file: &'a File<'a>) -> Result<Vec<Shape<'a>>> {
        let mut shapes: Vec<_> = self.representations.iter().map(|_| Shape::default()).collect();
        for (k, representation) in self.representations.iter().enumerate() {
            self.add_items(representation, &mut shapes[self.same.find(k)])?;
        }
        let parents = self.parents(file)?;
        for record in file.all("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")? {
            let relation = record.part("REPRESENTATION_RELATIONSHIP").unwrap_or_else(|| record.clone());
            let placed =
                record.part("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION").filter(|_| record.kind.is_empty());
            let poses = placed.map_or_else(|| record.link(4), |part| part.link(0))?;
            let side = |k: usize| Ok((self.shape(relation.link_id(k)?), pose(&relation.link(k)?, &poses.link(k)?)?));
            let ((Some(first), from), (Some(second), to)) = (side(2)?, side(3)?) else { continue };
            // The standard puts the component first, but not every program does.
            if parents.get(&record.id) == Some(&first) {
                shapes[first].children.push((second, from * to.inverse(), record));
            } else {
                shapes[second].children.push((first, to * from.inverse(), record));
            }
        }
        Ok(shapes)
    }

    fn add_items(&self, representation: &Record<'a>, shape: &mut Shape<'a>) -> Result<()> {
        for item in representation.links(1)? {
            if SOLIDS.iter().any(|kind| item.part(kind).is_some()) {
                if shape.solids.iter().all(|(known, _)| known.id != item.id) {
                    shape.solids.push((item, Space::of(representation, Isometry3::identity())?));
                }
            } else if item.kind == "MAPPED_ITEM" {
                let map = item.link(1)?;
                let Some(child) = self.shape(map.link_id(1)?) else { continue };
                let motion = pose(representation, &item.link(2)?)? * pose(&map.link(1)?, &map.link(0)?)?.inverse();
                shape.children.push((child, motion, item));
            }
        }
        Ok(())
    }

    /// The shape of the assembly in each placing relationship, by the relationship's number, as the products tell it.
    fn parents(&self, file: &'a File<'a>) -> Result<FxHashMap<u64, usize>> {
        let uses = file.all("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")?;
        let definitions = if uses.is_empty() { Vec::new() } else { file.all("SHAPE_DEFINITION_REPRESENTATION")? };
        let defined =
            |record: &Record| Some((record.link(0).ok()?.link_id(2).ok()?, self.shape(record.link_id(1).ok()?)?));
        let products: FxHashMap<_, _> = definitions.iter().filter_map(defined).collect();
        let parent = |record: &Record| {
            let product = record.link(1).and_then(|shape| shape.link(2)?.link_id(3)).ok()?;
            Some((record.link_id(0).ok()?, *products.get(&product)?))
        };
        Ok(uses.iter().filter_map(parent).collect())
    }
}

/// A placement that is stated in a representation's units.
fn pose(representation: &Record, placement: &Record) -> Result<Isometry3<f64>> {
    if placement.kind != "AXIS2_PLACEMENT_3D" {
        return Err(placement.fault("a component can be placed only by an AXIS2_PLACEMENT_3D"));
    }
    let simple = representation.part("REPRESENTATION");
    Space::of(simple.as_ref().unwrap_or(representation), Isometry3::identity())?.pose(placement)
}
