// Takes the picture for the README.
import { withApp } from "./with-app.js";

await withApp(
  async (page) => {
    await page.getByRole("button", { name: /^Crop yield/ }).click();
    await page.locator("main[data-state=result] .graph-frame[data-settled]").waitFor();
    await page.getByRole("button", { name: /^Moisture . Growth/ }).press("Enter");
    await page.locator(".side .chart svg").first().waitFor();
    await page.evaluate(() => document.activeElement.blur());
    await page.screenshot({ path: "docs/images/screenshot.png", animations: "disabled" });
  },
  { deviceScaleFactor: 1.5 },
);
