// Files into the page and out of it. They pass through the browser's memory, and through no server.
/* global byId, element */

/** A browser has this many milliseconds to start a download, before its content is freed. */
const GRACE = 60_000;

/** @param {Blob} file */
export const bytesOf = async (file) => new Uint8Array(await file.arrayBuffer());

/**
 * @param {string} name
 * @param {string | Uint8Array} content
 */
export function download(name, content) {
  const blob = new Blob([/** @type {BlobPart} */ (content)], { type: "application/octet-stream" });
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), GRACE);
}

/**
 * @param {"drawing-file" | "corrections-file"} id
 * @param {(files: File[]) => void} take
 */
export function onPick(id, take) {
  const input = byId(id);
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // The same file can then be picked again.
    input.value = "";
    if (files.length) take(files);
  };
}

/** @param {(files: File[]) => void} take */
export function onDrop(take) {
  const light = (/** @type {boolean} */ isOn) => document.body.classList.toggle("dropping", isOn);
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    light(true);
  };
  document.ondragleave = (event) => light(event.relatedTarget !== null);
  document.ondrop = (event) => {
    light(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files.length) return;
    event.preventDefault();
    take(files);
  };
}
