import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { expectRefusal, PROGRAM } from "../../fixtures/sepset.ts";

test("serves the site and nothing else, and refuses a port in use", async () => {
  const server = spawn(process.execPath, [PROGRAM, "serve", "--port", "0"]);
  onTestFinished(() => server.kill());
  const [url, port] = /http:\/\/localhost:(\d+)\//.exec(await once(server.stdout, "data"));
  const page = await fetch(url);
  expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
  const [script] = /assets\/[^"]+\.js/.exec(await page.text());
  expect((await fetch(url + script)).headers.get("content-type")).toContain("javascript");
  expect((await fetch(`${url}cli.js`)).status).toBe(404);
  expectRefusal(["serve", "--port", port], /another program is using it/);
});
