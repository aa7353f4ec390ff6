//! The words of dimensions and callouts, in English, German, French, Spanish, Russian and Chinese.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::terms::Term;

/// Each term with its words, in lower case and without apostrophes. `None` is for words that change nothing.
static WORDS: [(Option<Term>, &str); 13] = [
    (Some(Term::Diameter), "dia diam diameter durchmesser diamètre diametre diámetro diametro диаметр 直径"),
    (
        Some(Term::Depth),
        "deep depth dp tief tiefe prof profondeur profond profundidad profundo глубина глубиной глубину глуб гл 深度 深",
    ),
    (
        Some(Term::Through),
        "thru through durch durchgang durchgehend durchgangsloch durchgangsbohrung débouchant débouchants debouchant \
         traversant traversants pasante pasantes сквозное сквозных сквозн насквозь 完全贯穿 贯穿 贯通 通孔 通",
    ),
    (Some(Term::Blind), "blind sackloch borgne borgnes ciego ciegos глухое глухих 盲孔"),
    (
        Some(Term::Counterbore),
        "counterbore counterbored cbore cbored cb spotface sf flachsenkung zylindersenkung senkung lamage lamé \
         cajera abocardado цековка цековать 柱形沉孔 沉孔 锪平",
    ),
    (
        Some(Term::Countersink),
        "countersink countersunk csk csink kegelsenkung ansenkung fraisure fraisage fraisé avellanado avellanar \
         зенковка зенковать 锥形沉孔 埋头孔 沉头孔",
    ),
    (
        Some(Term::Chamfer),
        "chamfer chamfers chamf cham fase fasen chanfrein chanfreins chaflán chaflan chaflanes фаска фаски фасок 倒角",
    ),
    (
        Some(Term::Places),
        "holes places plcs plc pl pls off bohrungen löcher trous perçages agujeros taladros отв отверстия отверстий 个 处",
    ),
    (
        Some(Term::FarSide),
        "far reverse opposite underside rückseite rückseitig gegenseite opposé opposée opuesto opuesta обратной 背面 反面",
    ),
    (Some(Term::Elsewhere), "both each sides beidseitig côtés ambos lados сторон 两面 双面 两端"),
    (Some(Term::Flat), "flat flach plat plano плоское 平底"),
    (Some(Term::Times), "x"),
    (
        None,
        "typ typical ref all min max to on from with and the of near side face bottom hole drill drilled ream reamed \
         tap tapped thread threads threaded eq sp equally spaced alle alles bohrung gewinde grund boden mit trou perçage \
         taraudage taraudé fond tout de à côté agujero taladro rosca roscado fondo todo por lado отверстие резьба дно на с \
         стороны eqs 均布 螺纹 孔",
    ),
];

/// No Chinese word of the table has more characters.
const LONGEST_CHINESE: usize = 4;

/// `None` for a word that is not known.
fn meaning(word: &str) -> Option<Option<Term>> {
    static INDEX: LazyLock<FxHashMap<&str, &Option<Term>>> = LazyLock::new(|| {
        WORDS.iter().flat_map(|(term, words)| words.split(' ').map(move |word| (word, term))).collect()
    });
    INDEX.get(word).map(|&term| term.clone())
}

/// The terms of a word. There is one at most, but for Chinese, which is written without spaces.
pub(super) fn terms(word: &str) -> Vec<Term> {
    if !word.chars().any(is_chinese) {
        return meaning(word).unwrap_or(Some(Term::Remark)).into_iter().collect();
    }
    let (mut terms, mut rest) = (Vec::new(), word);
    while let Some(first) = rest.chars().next() {
        let ends = rest.char_indices().take(LONGEST_CHINESE).map(|(k, letter)| k + letter.len_utf8());
        let known = ends.filter_map(|end| Some((end, meaning(&rest[..end])?))).last();
        let (end, term) = known.unwrap_or((first.len_utf8(), Some(Term::Remark)));
        terms.extend(term);
        rest = &rest[end..];
    }
    terms
}

pub(super) fn is_chinese(letter: char) -> bool {
    ('\u{4E00}'..='\u{9FFF}').contains(&letter)
}
