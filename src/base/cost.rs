//! The one cost, which orders the search, ranks the solids and decides whether the first is sure.
//!
//! A hypothesis pays for the length of its description: what it sets aside, what it assumes, and how complicated its
//! solid is. Every weight is here, with its reason. The unit is a fortieth of what one more sharp-edged face costs.

/// Lower is more plausible.
pub(crate) type Cost = u64;

/// A solid of a drawing with all its hidden lines is sure if every other costs this much more: five faces. The drawing
/// was meant to define the part, so it takes a far more complicated rival to be no rival.
pub(crate) const MARGIN: Cost = 200;
/// The same where hidden lines are left out: one face. There a drafter's conventions say that the plainer solid is
/// meant, as a hole goes through unless it is shown to be blind.
pub(crate) const MARGIN_BY_CONVENTION: Cost = 40;
/// The most that a later hypothesis is hoped to save by being free of the best solid's oddities.
pub(crate) const MOST_SAVED: Cost = 400;
/// How far a hypothesis that ran out of steps moves back in the queue. It costs the solid nothing.
pub(crate) const POSTPONED: Cost = 450;

/// Something that a hypothesis pays for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Item {
    OtherAngle,
    OtherViews,
    OtherCut,
    CutOnly,
    UnhatchedRibs,
    SectionUnused,
    ThinLinesVisible,
    LastGaps,
    FreeCurves,
    CloseLevels,
    SlipsHealed,
    CalloutUnused,
    FigureUnused,
    LooserTolerance,
    StrayBits,
    HiddenDrawnSolid,
    HiddenOmitted,
    SomeViewsDashed,
    DashesIncomplete,
    Turned,
    Drilled,
    General,
    Gaps,
    Cells,
    EndOn,
    Oblique,
    FreeFaces,
    WideDespiteDashes,
    Slip,
    Face,
    Skin,
    Unusual,
    Blind,
    Unlike,
    Shell,
    AgainstPicture,
    SetAside,
    Change,
}

impl Item {
    /// What a reading pays for taking liberties with the lines.
    pub const LIBERTIES: [Self; 4] = [Self::LastGaps, Self::FreeCurves, Self::CloseLevels, Self::SlipsHealed];

    /// The weight, and what a report calls it.
    const fn row(self) -> (Cost, &'static str) {
        match self {
            // Reading the sheet.
            // Just past the margin: a sheet that is solved as it suggests is not read the other way.
            Self::OtherAngle => (220, "the angle that the sheet does not suggest"),
            Self::OtherViews => (220, "another choice of views"),
            // Within the margin: if two planes each have a solid and those differ, the sheet does not say which is meant.
            Self::OtherCut => (30, "steps to a less likely cut of a section"),
            // It fits whatever the full section fits and more, so it waits until that has had its finest candidates.
            Self::CutOnly => (360, "sections that leave out what lies behind the cut"),
            // It lets lines be set aside, so the true picture first has the edges that every view shows.
            Self::UnhatchedRibs => (100, "ribs that a section cuts and does not hatch"),
            // After every plane and every set of candidates with the section.
            Self::SectionUnused => (700, "sections that were set aside"),
            // On a sheet without dashes, thin lines are hidden lines a little more often than not.
            Self::ThinLinesVisible => (60, "thin lines as visible or as annotation"),
            // Just past the margin, and before any other reading: most sheets of loose dashes have such a line.
            Self::LastGaps => (205, "hidden lines that end in a gap"),
            // The next such reading: any part with a hole across a round face has these curves.
            Self::FreeCurves => (210, "short arcs as stretches of free curves"),
            // Past the margin, for a sheet that is solved with its levels joined had no need of this.
            Self::CloseLevels => (230, "levels that nearly agree kept apart"),
            // Moving the drafter's lines comes after most tolerances, which move nothing.
            Self::SlipsHealed => (320, "slips of the pen healed"),
            // Past the margin: a solid that has the depths which the text gives has no rival that ignores them.
            Self::CalloutUnused => (240, "callouts that were not used"),
            // The same for a solid that has what a detail or an auxiliary view shows.
            Self::FigureUnused => (240, "details and further views that were not used"),
            // Small, so that the whole ladder is climbed before dashes are doubted.
            Self::LooserTolerance => (30, "steps to a looser tolerance"),

            // More than the few small faces that would draw them.
            Self::StrayBits => (190, "ends of lines that no edge draws"),

            // Hidden lines. Both angles come before either of these, as the contract asks.
            Self::HiddenDrawnSolid => (240, "hidden edges drawn as solid lines"),
            Self::HiddenOmitted => (260, "hidden lines left out"),
            // Programs switch hidden lines on view by view, but a sheet with any mostly has all.
            Self::SomeViewsDashed => (400, "hidden lines in some views only"),
            // A view that has some hidden lines and lacks others was drawn by hand, or misread.
            Self::DashesIncomplete => (600, "views with only some of their hidden lines"),

            // Candidates, coarse to fine. Sweeps are free. The wider a set, the likelier that it fits by chance, so
            // each step is more than the margin by convention.
            Self::Turned => (45, "revolved profiles"),
            // Only with sections, which show the whole of a hole. So it need not keep its distance from the next.
            Self::Drilled => (88, "holes along other axes"),
            Self::General => (90, "edges that every view shows"),
            Self::Gaps => (135, "edges that one view shows only the ends of"),
            Self::Cells => (200, "cells of sweeps along every view"),
            Self::EndOn => (250, "cells with edges that only one view shows"),
            Self::Oblique => (350, "oblique planes near unexplained lines"),
            // Just past the margin, and before the other angle: a sheet that is solved without them has no need of them.
            Self::FreeFaces => (210, "fillets along any edge, drafted faces and tubes"),
            // With enough unseen edges some absurd solid fits nearly any mistake, so one slip is looked for first.
            Self::WideDespiteDashes => (800, "many unseen edges on a sheet with hidden lines"),
            Self::Slip => (1150, "one wrong line"),

            // The solid. A sharp-edged face is a face and a skin, and a fillet only a face: it is less of a feature.
            Self::Face => (10, "faces"),
            Self::Skin => (30, "sets of smoothly joined faces"),
            // More than a face, so that in two views a box comes before the wedge with one face less.
            Self::Unusual => (50, "faces that are oblique to every view or swept from a spline"),
            // Just more than a face, so that a hole in a tube goes through its far wall too.
            Self::Blind => (45, "circles that cannot be seen through, in views without hidden lines"),
            // A counterbore is two faces, and a hole that lacks it differs in two. Those outweigh them and the margin.
            Self::Unlike => (65, "faces in which a hole differs from a like one that a section cuts"),
            // A drawing is nearly always of one part, and a sealed cavity cannot be machined.
            Self::Shell => (1000, "further bodies and sealed cavities"),
            // More than the margin, and than the few faces by which the solids of one drawing differ.
            Self::AgainstPicture => (600, "a pictorial view that shows another solid"),
            // Less than any face: where the sheet gives a reason to doubt a stroke, no feature is invented for it.
            Self::SetAside => (4, "doubtful strokes set aside"),
            // More than any solid can save, so that the repair with the fewest changes comes first.
            Self::Change => (1_000_000, "lines changed by a repair"),
        }
    }

    pub const fn weight(self) -> Cost {
        self.row().0
    }

    pub const fn words(self) -> &'static str {
        self.row().1
    }

    /// Whether another hypothesis might explain the same lines without it. Any solid needs about as many faces.
    pub const fn is_oddity(self) -> bool {
        matches!(self, Self::Unusual | Self::Shell)
    }
}

/// What is paid for, and how many times. No item is listed twice, or with a count of zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bill(Vec<(Item, usize)>);

impl Bill {
    pub fn add(&mut self, item: Item, count: usize) {
        match self.0.binary_search_by_key(&item, |entry| entry.0) {
            Ok(place) => self.0[place].1 += count,
            Err(place) if count > 0 => self.0.insert(place, (item, count)),
            Err(_) => {}
        }
    }

    #[must_use]
    pub fn with(mut self, item: Item, count: usize) -> Self {
        self.add(item, count);
        self
    }

    #[must_use]
    pub fn without(mut self, item: Item) -> Self {
        self.0.retain(|entry| entry.0 != item);
        self
    }

    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        other.entries().fold(self.clone(), |sum, (item, count)| sum.with(item, count))
    }

    pub fn entries(&self) -> impl Iterator<Item = (Item, usize)> {
        self.0.iter().copied()
    }

    pub fn has(&self, item: Item) -> bool {
        self.0.iter().any(|entry| entry.0 == item)
    }

    pub fn has_any(&self, items: &[Item]) -> bool {
        items.iter().any(|&item| self.has(item))
    }

    pub fn total(&self) -> Cost {
        self.total_of(|_| true)
    }

    pub fn total_of(&self, chosen: impl Fn(Item) -> bool) -> Cost {
        self.entries().filter(|&(item, _)| chosen(item)).map(|(item, count)| item.weight() * count as Cost).sum()
    }
}
