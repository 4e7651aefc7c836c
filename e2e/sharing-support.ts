import { readFile } from "node:fs/promises";
import { expect } from "./support.ts";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const alert = (page, text) => page.getByRole("alert").filter({ hasText: text });
export const title = (page) => page.getByRole("banner").getByRole("heading");

/** Works a button by keyboard. */
export async function press(scope, name) {
  await expect(button(scope, name)).toBeEnabled();
  await button(scope, name).press("Enter");
}

export async function pickFile(page, buttonName, name, content) {
  const chooser = page.waitForEvent("filechooser");
  await press(page, buttonName);
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Chooses a format in the open Export dialog, and downloads it. */
export async function exported(page, label) {
  await page.getByRole("radio", { name: label, exact: true }).press("Space");
  const started = page.waitForEvent("download");
  await press(page, "Download");
  const download = await started;
  const bytes = await readFile(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

/** Every entry in the browser's store, or those of one kind, as [key, value], after putting the given ones there. */
export function stored(page, entries = [], kind = undefined) {
  return page.evaluate(
    async ([entries, kind]) => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const opening = indexedDB.open("sepset");
      opening.addEventListener("upgradeneeded", () => opening.result.createObjectStore("work"));
      const database = await done(opening);
      const store = database.transaction("work", "readwrite").objectStore("work");
      for (const [key, value] of entries) store.put(value?.blob === undefined ? value : new Blob([value.blob]), key);
      const range = kind && IDBKeyRange.bound([kind], [kind, []]);
      const [keys, values] = await Promise.all([done(store.getAllKeys(range)), done(store.getAll(range))]);
      database.close();
      const plain = async (value) => (value instanceof Blob ? { blob: await value.text() } : value);
      return Promise.all(keys.map(async (key, index) => [key, await plain(values[index])]));
    },
    [entries, kind],
  );
}

/** It reads nothing else, since a stored file that has been read keeps its room until it is collected. */
export const heads = async (page) => (await stored(page, [], "head")).map(([, head]) => head);
