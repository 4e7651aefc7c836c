import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** Flags that keep Chromium from calling home, and give it a software WebGPU adapter where there is no GPU. */
export const BROWSER_FLAGS = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--enable-unsafe-webgpu",
];

/** The Chromium named by SEPSET_BROWSER, else one on PATH, else Playwright's own. */
export function findBrowser() {
  const chosen = process.env.SEPSET_BROWSER;
  if (chosen && !existsSync(chosen)) throw new Error(`SEPSET_BROWSER names ${chosen}, which does not exist.`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return chosen || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}
