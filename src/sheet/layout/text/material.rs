//! The materials that sheets name, and their densities.

use super::vocabulary::is_chinese;
use super::{MOST_LABELS, neighbours};
use crate::sheet::marks::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    pub name: &'static str,
    /// The least and the greatest among its usual grades, in grams to the cubic centimetre.
    pub density: [f64; 2],
}

/// Each material with its names in lower case. A name that ends in `*` may be the start of a word, and a Chinese one any
/// part of it. Of two that a text names, the earlier here counts, as in "aluminium bronze".
const MATERIALS: [(&str, [f64; 2], &str); 24] = [
    ("POM", [1.38, 1.43], "pom acetal delrin polyoxymethylen* полиацеталь 聚甲醛 赛钢"),
    ("bronze", [7.4, 8.95], "bronze* bronce бронз* cusn* 青铜"),
    ("brass", [8.3, 8.8], "brass messing laiton latón laton латун* cuzn* h59 h62 黄铜"),
    ("cast iron", [6.8, 7.4], "iron gusseisen grauguss gjl gjs fonte fundición чугун* ht200 ht250 铸铁"),
    // CAD libraries give cast steel the lowest of these densities.
    (
        "steel",
        [7.3, 8.05],
        "steel stainless stahl edelstahl baustahl acier inox* acero сталь ст3* aisi sus3* ss3* s235* s275* s355* st37* \
         c45* 42crmo* 1.0* 1.4* q235* q345* 40cr 304 304l 316 316l 1018 1020 1045 4140 a36 钢",
    ),
    (
        "aluminium",
        [2.63, 2.85],
        "alumin* alu al almg* alsi* alcu* alzn* алюмин* д16* амг* 2024 5052 5083 5754 6060 6061 6063 6082 7075 al6* al7* 铝",
    ),
    ("copper", [8.85, 8.96], "copper kupfer cuivre cobre медь 紫铜"),
    ("titanium", [4.4, 4.55], "titan* ti6al4v tc4 титан* 钛"),
    ("zinc", [6.6, 7.15], "zinc zink zamak цинк 锌"),
    ("magnesium", [1.7, 1.85], "magnesi* magnésium магний 镁"),
    ("PTFE", [2.1, 2.32], "ptfe teflon фторопласт* 聚四氟乙烯"),
    ("PEEK", [1.26, 1.33], "peek"),
    ("PVC", [1.29, 1.47], "pvc пвх"),
    ("PET", [1.25, 1.42], "pet petg"),
    ("PLA", [1.2, 1.3], "pla"),
    ("polycarbonate", [1.07, 1.22], "pc polycarbonat* policarbonato поликарбонат 聚碳酸酯"),
    ("acrylic", [1.17, 1.2], "pmma acryl* plexiglas* perspex acrílico metacrilato оргстекло 亚克力 有机玻璃"),
    ("polyamide", [1.0, 1.4], "nylon nailon pa pa6* pa12 polyamid* poliamida полиамид капролон 尼龙"),
    ("ABS", [1.02, 1.08], "abs абс"),
    ("polyethylene", [0.91, 0.97], "pe hdpe ldpe uhmw* polyethylen* polyéthylène polietileno полиэтилен 聚乙烯"),
    ("polypropylene", [0.89, 0.94], "pp polypropyl* polipropileno полипропилен 聚丙烯"),
    ("rubber", [0.9, 1.5], "rubber nbr epdm gummi caoutchouc caucho резина 橡胶"),
    ("glass", [2.2, 2.6], "glass glas verre vidrio стекло 玻璃"),
    (
        "wood",
        [0.3, 0.9],
        "wood plywood mdf oak pine birch beech holz sperrholz bois contreplaqué madera contrachapado дерево фанера 木",
    ),
];
const LABELS: [&str; 8] = ["material", "matl", "werkstoff", "matière", "matiere", "matériau", "материал", "材"];
/// With no label, a name of fewer letters, or one of digits, may be a part's number or someone's initials.
const SHORTEST_NAME: usize = 4;
/// A cell that names the material has no more words than this.
const MOST_WORDS: usize = 5;

/// The material that the texts name, and the text that does: beside a label, or else the only one in a cell.
pub(super) fn stated(texts: &[Text]) -> Option<(Material, &Text)> {
    let is_label = |text: &&Text| LABELS.iter().any(|label| text.text.to_lowercase().contains(label));
    let cells = texts
        .iter()
        .filter(is_label)
        .take(MOST_LABELS)
        .flat_map(|label| [label].into_iter().chain(neighbours(label, texts)));
    let labelled = cells.filter_map(|text| Some((named(&text.text, true)?, text))).collect();
    let short = texts.iter().filter(|text| text.text.split_whitespace().count() <= MOST_WORDS);
    only(labelled).or_else(|| only(short.filter_map(|text| Some((named(&text.text, false)?, text))).collect()))
}

fn only(found: Vec<(Material, &Text)>) -> Option<(Material, &Text)> {
    found.first().copied().filter(|first| found.iter().all(|other| other.0 == first.0))
}

fn named(text: &str, is_labelled: bool) -> Option<Material> {
    let lower = text.to_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphanumeric() && c != '.').map(|word| word.trim_matches('.')).collect();
    let is_there = |name: &str| match name.strip_suffix('*') {
        _ if name.starts_with(is_chinese) => lower.contains(name),
        _ if !is_labelled && name.chars().filter(|c| c.is_alphabetic()).count() < SHORTEST_NAME => false,
        Some(stem) => words.iter().any(|word| word.starts_with(stem)),
        None => words.contains(&name),
    };
    let found = MATERIALS.iter().find(|(_, _, names)| names.split(' ').any(is_there));
    found.map(|&(name, density, _)| Material { name, density })
}
