//! The web pages: a drawing's report, and the summary of a batch. Each is one file that needs no network.
//!
//! A page is fixed HTML, CSS and JavaScript with one block of JSON. The scripts put its strings into the page as
//! text, never as markup. However large the part, a page has a bounded size: what does not fit is said to be left out.

mod scene;

use serde::Serialize;

pub(crate) use self::scene::Scene;
use crate::candidates::Candidates;
use crate::geom::solid::Solid;

/// The page for a drawing. `ReportContent` in `types.d.ts` says what the `words` hold.
pub(crate) fn report(words: &impl Serialize, solids: &[&Solid], candidates: &Candidates) -> String {
    #[derive(Serialize)]
    struct Content<'a, W> {
        #[serde(flatten)]
        words: &'a W,
        scene: Scene,
    }
    let content = Content { words, scene: Scene::new(solids, candidates) };
    let scripts =
        [include_str!("scene.js"), include_str!("render.js"), include_str!("viewer.js"), include_str!("report.js")];
    let body = include_str!("report.html").replace("<!-- viewer.html -->", include_str!("viewer.html"));
    assemble(&body, &scripts, &content)
}

/// The page for a batch. `Row` in `types.d.ts` says what a row holds.
pub(crate) fn summary(rows: &impl Serialize) -> String {
    assemble(include_str!("summary.html"), &[include_str!("summary.js")], rows)
}

fn assemble(body: &str, scripts: &[&str], content: &impl Serialize) -> String {
    // In JSON a `<` can only be in a string. Written as its code, it cannot end the block.
    let json = serde_json::to_string(content).unwrap_or_default().replace('<', "\\u003c");
    format!(
        "{head}<style>\n{style}</style>\n{body}<script id=\"content\" type=\"application/json\">{json}</script>\n\
         <script>\n{common}{scripts}</script>\n",
        head = include_str!("head.html"),
        style = include_str!("style.css"),
        common = include_str!("common.js"),
        scripts = scripts.concat(),
    )
}
