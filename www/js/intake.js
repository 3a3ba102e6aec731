// Files from the pickers, and from a drop anywhere on the page.

/** @import { TableFile } from "./types.js" */
import { byId } from "./dom.js";
import { releaseEngine } from "./engine.js";
import { spareWorker } from "./remote.js";

/**
 * @param {File[]} files
 * @returns {Promise<File[]>} those that one of the engine's formats would read
 */
async function readable(files) {
  releaseEngine();
  const answers = await spareWorker().call(
    "areReadable",
    files.map(({ name }) => name),
  );
  return files.filter((_, at) => answers[at]);
}

/** @param {(files: Promise<File[]>) => void} onFiles */
export function listenForFiles(onFiles) {
  for (const opener of document.querySelectorAll("[data-picks]")) {
    opener.addEventListener("click", () => byId(opener.getAttribute("data-picks") ?? "").click());
  }
  for (const id of ["file-picker", "folder-picker"]) {
    const picker = /** @type {HTMLInputElement} */ (byId(id));
    picker.addEventListener("change", () => {
      const files = [...(picker.files ?? [])];
      // So that picking the same files again, after mending them, is a change too.
      picker.value = "";
      if (files.length > 0)
        onFiles(picker.webkitdirectory ? ofFolder(files) : Promise.resolve(files));
    });
  }

  const cover = byId("drop-cover");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    cover.hidden = false;
  });
  addEventListener("dragleave", (event) => (cover.hidden ||= event.relatedTarget === null));
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    onFiles(droppedFiles(event.dataTransfer));
  });
}

/**
 * As on the command line, a folder's own tables count, and not its zips or its subfolders.
 * @param {File[]} files
 * @returns {Promise<File[]>}
 */
function ofFolder(files) {
  return readable(
    files.filter(
      (file) => !/\.zip$/i.test(file.name) && file.webkitRelativePath.split("/").length <= 2,
    ),
  );
}

/**
 * @param {DataTransfer} transfer
 * @returns {Promise<File[]>}
 */
async function droppedFiles(transfer) {
  // The items are gone once the event returns, so nothing may be awaited before they are read.
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory
      ? tablesIn(/** @type {FileSystemDirectoryEntry} */ (entry))
      : item.getAsFile();
  });
  return (await Promise.all(found)).flat().filter((file) => file !== null);
}

/**
 * @param {FileSystemDirectoryEntry} folder
 * @returns {Promise<File[]>}
 */
async function tablesIn(folder) {
  const reader = folder.createReader();
  /** @type {Promise<File>[]} */
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return ofFolder(await Promise.all(files));
    for (const entry of batch.filter((entry) => entry.isFile)) {
      files.push(
        new Promise((resolve, reject) =>
          /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
        ),
      );
    }
  }
}

/**
 * Files of other kinds keep their names alone, for the reader to remark on.
 * @param {File[]} files
 * @returns {Promise<TableFile[]>}
 */
export async function readFiles(files) {
  const [wanted, mostBytes] = [await readable(files), await spareWorker().call("mostBytes")];
  if (wanted.reduce((sum, file) => sum + file.size, 0) > mostBytes) {
    throw new Error(`the tables exceed the limit of ${mostBytes / 2 ** 20} MB`);
  }
  return Promise.all(
    files.map(async (file) => ({
      name: file.name,
      bytes: new Uint8Array(wanted.includes(file) ? await file.arrayBuffer() : []),
    })),
  );
}
