import { chromium } from "@playwright/test";
import { BROWSER_FLAGS, findBrowser } from "./find-browser.js";
import { startServer } from "./start-server.js";

/** Opens the built app in a new Chromium, for a script to drive. */
export async function withApp(work, pageOptions = {}) {
  const server = await startServer();
  const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
  try {
    const viewport = { width: 1440, height: 900 };
    const page = await browser.newPage({ viewport, serviceWorkers: "block", ...pageOptions });
    page.setDefaultTimeout(0);
    await page.goto(server.url);
    return await work(page, browser);
  } finally {
    await browser.close();
    await server.stop();
  }
}
