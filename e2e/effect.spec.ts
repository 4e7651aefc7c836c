import { seededRandom } from "../src/stats/random.ts";
import { exported } from "./sharing-support.ts";
import { expect, expectAccessible, openTable, run, test } from "./support.ts";

/** Age confounds Dose and Pulse, and the three form a triangle that no test can direct. */
function triangleCsv() {
  const { normal } = seededRandom(0, "triangle");
  const lines = Array.from({ length: 400 }, () => {
    const age = normal();
    const dose = 0.6 * age + normal();
    return [age, dose, dose + 2 * age + normal()].map((value) => value.toFixed(3)).join();
  });
  return ["Age,Dose,Pulse", ...lines].join("\n");
}

test("an open effect is settled by assumption, estimated, and shared without its table", async ({ page, browser }) => {
  await openTable(page, triangleCsv());
  await run(page, "fisher-z");
  await page.locator(".graph-frame[data-settled]").waitFor();
  await page.getByRole("tab", { name: "Effect" }).click();
  const panel = page.getByRole("tabpanel", { name: "Effect" });
  const result = panel.getByRole("region", { name: "The estimate" });
  await panel.getByText("Or pick them in the graph").waitFor();
  for (const name of ["Dose", "Pulse"]) await page.locator(`[data-node="${name}"]`).click();
  await expect(panel.getByRole("status")).toContainText(
    "Not identified. The graph leaves open whether Dose is the cause",
  );
  await panel.getByRole("button", { name: "Estimate" }).click();
  await expect(result.getByRole("heading", { level: 3 })).toHaveText([
    "With no adjustment",
    "Adjusted for Age",
    "No effect",
  ]);

  await panel.getByText("Your assumptions").click();
  for (const label of ["Age → Dose", "Dose → Pulse"])
    await panel.getByLabel("Assume a direction").selectOption({ label });
  await expect(panel.getByRole("status")).toHaveText(
    "With your assumption, the graph identifies the effect, adjusting for Age.",
  );
  await expect(page.locator(".graph-edge [data-tone=bad]")).toHaveCount(2);
  await expect(page.locator(".graph-edge [data-tone=good]")).toHaveCount(1);
  await panel.getByRole("button", { name: "Estimate" }).click();
  await expect(result).toContainText(/back-door HSIC\): p .* effective rows of 400/);
  await expect(result).toContainText(/Your own assumptions: Age → Dose.*The graph was chosen on the same rows/);
  await expect(result.getByRole("img", { name: "Slope against Dose" }).locator("svg")).toBeVisible();
  await expectAccessible(page);
  const findings = await result.getByText(/^The mean Pulse is/).textContent();

  await page.getByRole("button", { name: "Export" }).click();
  expect((await exported(page, "Effect table")).text).toContain("Dose,Pulse,,total,,true,Age,400,curve");
  await page.keyboard.press("Escape");

  await page.getByRole("button", { name: "Share" }).click();
  const link = page.getByRole("dialog").getByRole("textbox");
  await expect(link).toHaveValue(/#./);
  const reader = await browser.newPage({ serviceWorkers: "block" });
  await reader.goto(await link.inputValue());
  await reader.getByRole("tab", { name: "Effect" }).click();
  await expect(reader.getByRole("tabpanel", { name: "Effect" })).toContainText(findings);
  await expect(reader.getByRole("region", { name: "Saved effects" }).getByRole("listitem")).toHaveCount(2);
  await expect(reader.getByRole("button", { name: "Estimate" })).toHaveCount(0);
  await reader.close();
});
