//! Parts a cluster of coordinates that agree only by chance.
//!
//! A level that two views show must be one, and so must that of lines which touch. Elsewhere nothing is gained by
//! moving a well measured centre to its neighbour's level, or a corner to where a distant circle turns back.

use super::levels::{Kind, Measurement};

/// Two measurements of one centre differ by less than this many times the error of each.
const SAME_CENTRE: f64 = 1.5;

/// The measurements that stand together in one view, as their numbers.
type Huddle = Vec<usize>;

/// The levels of a cluster, each as its members. Every member is in one.
pub(super) fn levels(cluster: &[usize], all: &[Measurement], tolerance: f64) -> Vec<Vec<usize>> {
    let view = all[cluster[0]].view;
    if cluster.iter().any(|&k| all[k].view != view || all[k].kind == Kind::Radius) {
        return vec![cluster.to_vec()];
    }
    let is_tip = |huddle: &Huddle| huddle.iter().all(|&k| all[k].kind == Kind::Tip);
    let (tips, others): (Vec<_>, Vec<_>) = huddles(cluster, all, tolerance).into_iter().partition(is_tip);
    by_centres(others, all).into_iter().chain(tips).collect()
}

fn huddles(cluster: &[usize], all: &[Measurement], tolerance: f64) -> Vec<Huddle> {
    let mut order = cluster.to_vec();
    order.sort_by(|&a, &b| all[a].stretch[0].total_cmp(&all[b].stretch[0]));
    let (mut found, mut reached) = (Vec::<Huddle>::new(), f64::NEG_INFINITY);
    for k in order {
        let [from, to] = all[k].stretch;
        match found.last_mut().filter(|_| from <= reached + 2.0 * tolerance) {
            Some(huddle) => huddle.push(k),
            None => found.push(vec![k]),
        }
        reached = reached.max(to);
    }
    found
}

/// One level for each run of well measured centres that agree. Each huddle goes to the nearest.
fn by_centres(huddles: Vec<Huddle>, all: &[Measurement]) -> Vec<Vec<usize>> {
    let surest = |huddle: &Huddle| huddle.iter().map(|&k| all[k]).min_by(|a, b| a.error.total_cmp(&b.error));
    let mut centres: Vec<_> = huddles.iter().filter_map(surest).filter(Measurement::is_averaged).collect();
    centres.sort_by(|a, b| a.value.total_cmp(&b.value));
    let gaps = centres.windows(2).filter(|pair| pair[1].value - pair[0].value > SAME_CENTRE * pair[0].error);
    let borders: Vec<_> = gaps.map(|pair| pair[0].value.midpoint(pair[1].value)).collect();
    let mut levels = vec![Vec::new(); borders.len() + 1];
    for huddle in huddles {
        let value = surest(&huddle).map_or(0.0, |measurement| measurement.value);
        levels[borders.partition_point(|&border| border < value)].extend(huddle);
    }
    levels.retain(|level| !level.is_empty());
    levels
}
