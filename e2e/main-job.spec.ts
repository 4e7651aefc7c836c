import {
  colliderCsv,
  drawnEdges,
  dropFile,
  expect,
  expectAccessible,
  openTable,
  run,
  runButton,
  runFinished,
  test,
} from "./support.ts";

const COLLIDER = ["a → c", "b → c", "c → d"];

test("a dropped table gives its graph, by keyboard, and settings can be changed and undone", async ({ page }) => {
  await openTable(page);
  await expect(page.getByText("4 of 4 columns, 300 rows")).toBeVisible();
  await expect(page.getByText(/^Estimate: .* MB$/)).toBeVisible();
  await page.getByLabel("Alpha").fill("0.01");
  await page.keyboard.press("Control+Enter");
  await runFinished(page);
  await expect.poll(() => drawnEdges(page)).toEqual(COLLIDER);
  await page.getByText("More options").press("Enter");
  await expectAccessible(page);

  await page.getByRole("checkbox", { name: "b", exact: true }).press("Space");
  await expect(page.getByText("The graph shown is for earlier settings.")).toBeVisible();
  await runButton(page).press("Enter");
  await expect.poll(() => drawnEdges(page)).toEqual(["a — c", "c — d"]);
  await page.keyboard.press("Control+z");
  await expect.poll(() => drawnEdges(page)).toEqual(COLLIDER);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(page.getByRole("checkbox", { name: "b", exact: true })).toBeChecked();
});

test("a table can be picked or pasted", async ({ page }) => {
  await page.goto("./");
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose a file" }).press("Enter");
  await (await chooser).setFiles({ name: "picked.csv", mimeType: "text/csv", buffer: Buffer.from(colliderCsv(40)) });
  await expect(page.getByText("4 of 4 columns, 40 rows")).toBeVisible();

  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    colliderCsv(50).replaceAll(",", "\t"),
  );
  await expect(page.getByRole("heading", { name: "Pasted table" })).toBeVisible();
  await expect(page.getByText("4 of 4 columns, 50 rows")).toBeVisible();
});

test("the examples run with one click, in dark and on a phone", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto("./");
  await expectAccessible(page);
  await page.getByRole("button", { name: /^A hidden cause/ }).click();
  await runFinished(page);
  await expect.poll(async () => (await drawnEdges(page)).join()).toMatch(/Sleep ↔ Pressure|Pressure ↔ Sleep/);
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await page.getByRole("button", { name: "Sepset: start page" }).click();
  await page.getByRole("button", { name: /^Palmer penguins.*Real data/ }).click();
  await runFinished(page);
  await expect(page.getByText(/Collected by Gorman/)).toBeVisible();
  await expect(page.getByText("continuous · 2 missing")).toHaveCount(4);
});

test("bad files are refused with the cause, and the open result stays", async ({ page }) => {
  await openTable(page);
  await run(page, "fisher-z");
  const picture = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");
  for (const [name, content, cause] of [
    ["empty.csv", "", /empty\.csv.* is empty/],
    ["photo.png", picture, /picture|image/],
    ["single.csv", "a\n1\n2\n3\n", /one column|single column|1 column/],
  ]) {
    await dropFile(page, name, content);
    await expect(page.getByRole("alert")).toContainText(cause);
  }
  await expect.poll(() => drawnEdges(page)).toEqual(COLLIDER);

  await dropFile(page, "constant.csv", `a,b\n${"1,2.5\n1,3.5\n1,5.1\n".repeat(9)}`);
  await expect(page.getByRole("alert")).toContainText(/"a" is left out.*(constant|same)/);
  await expect(runButton(page)).toBeDisabled();
});

test("a test that does not suit the table is refused with the reason", async ({ page }) => {
  await openTable(page, colliderCsv(30_000));
  await page.getByLabel("Independence test").selectOption("kci-classic");
  await expect(page.getByRole("alert")).toContainText(/rows.*kci/);
  await expect(runButton(page)).toBeDisabled();
  await page.getByLabel("Independence test").selectOption("chi-square");
  await expect(page.getByRole("alert")).toContainText(/continuous|categorical/);
});
