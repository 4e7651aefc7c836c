import { seededRandom } from "../src/stats/random.ts";
import { expect, expectAccessible, openTable, runFinished, test } from "./support.ts";

test("the rare side effect: RD-PC finds an edge, shows where it acts, and the plain test misses it", async ({
  page,
}) => {
  await page.goto("./");
  await page.getByRole("button", { name: /A rare side effect/ }).click();
  await runFinished(page);
  await page.locator(".graph-frame[data-settled]").waitFor();

  const edge = page.getByRole("button", { name: /^Dose → Pulse, found only by reweighting/ });
  await edge.press("Enter");
  const inspector = page.getByRole("tabpanel", { name: "Inspect" });
  await expect(inspector).toContainText("Only the reweighted test found Dose and Pulse dependent");
  await expect(inspector).toContainText(/concentrated where Kidney is below 4[\d.]+ \(\d% of rows\)/);
  await expect(inspector).toContainText(/\d+ effective rows/);
  await expect(inspector.getByRole("img", { name: /^Weight against Kidney/ }).locator("svg")).toBeVisible();
  const dots = inspector.getByRole("img", { name: /shaded by weight/ }).locator("circle");
  await dots.first().waitFor();
  const opacity = async (dot) => Number(await dot.getAttribute("fill-opacity"));
  expect(await opacity(dots.last())).toBeGreaterThan(3 * (await opacity(dots.first())));
  await expectAccessible(page);

  await inspector.getByRole("button", { name: "Test this pair" }).click();
  const panel = page.getByRole("tabpanel", { name: "Test", exact: true });
  const ask = () => panel.getByRole("button", { name: "Test independence" }).click();
  await expect(panel.getByLabel("Weight by").locator("option:checked")).toHaveText("Kidney");
  await ask();
  await expect(panel.getByRole("status")).toContainText("Dose and Pulse are dependent");
  await expect(panel).toContainText("concentrated where Kidney is below");
  await expect(panel.getByRole("img", { name: /shaded by weight/ }).locator("svg")).toBeVisible();

  await panel.getByLabel("With the test").selectOption("kci");
  await ask();
  await expect(panel.getByRole("status")).toContainText("No dependence was found between Dose and Pulse");
  await expect(panel).not.toContainText("effective rows");
});

test("a categorical reference is weighted level by level", async ({ page }) => {
  const { normal } = seededRandom(0, "wards");
  const wards = [
    "Cardiology",
    "Day surgery",
    "Intensive care",
    "Maternity",
    "Neurology",
    "Oncology",
    "Renal",
    "Trauma",
  ];
  const lines = Array.from({ length: 640 }, (_, row) => {
    const [ward, dose] = [wards[row % wards.length], normal()];
    const alert = normal() + (ward === "Renal" ? 3 * dose : 0) > 0 ? "raised" : "none";
    return [Math.exp(1.5 * dose).toFixed(3), alert, ward].join();
  });
  await openTable(page, ["dose,alert,ward", ...lines].join("\n"));
  await page.getByRole("tab", { name: "Test", exact: true }).click();
  const panel = page.getByRole("tabpanel", { name: "Test", exact: true });
  await panel.getByLabel("With the test").selectOption("rhsic");
  await panel.getByLabel("Weight by").selectOption({ label: "ward" });
  await panel.getByRole("button", { name: "Test independence" }).click();
  await expect(panel).toContainText("concentrated where ward is Renal (13% of rows)");
  const bars = panel.getByRole("img", { name: /^Weight against ward/ });
  await expect(bars.locator("rect")).toHaveCount(wards.length);
  await expect(bars).toContainText("Renal");
  await expect(panel.getByRole("img", { name: /shaded by weight/ })).toContainText("raised");
});
