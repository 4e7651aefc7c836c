// Makes sure that the browser tests have a Chromium.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findBrowser } from "./find-browser.js";

const DOWNLOAD_LIMIT_MS = 150_000;
const isRoot = process.getuid?.() === 0;

function succeeds(command, timeout) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(command, { shell: true, stdio: "inherit", env, timeout }).status === 0;
}

function installFromPlaywright() {
  const hasApt = isRoot && existsSync("/etc/debian_version");
  if (succeeds("npx playwright install --no-shell chromium", DOWNLOAD_LIMIT_MS) && hasApt) {
    succeeds("npx playwright install-deps chromium");
  }
}

function installFromDebian() {
  if (!existsSync("/etc/debian_version")) return;
  const apt = isRoot ? "apt-get" : "sudo --non-interactive apt-get";
  succeeds(`${apt} update -qq && ${apt} install -y -qq chromium fonts-dejavu-core fonts-liberation`);
}

if (!findBrowser()) installFromPlaywright();
if (!findBrowser()) installFromDebian();
if (!findBrowser()) {
  console.error("No Chromium was found or could be installed. Install one, or set SEPSET_BROWSER to its path.");
  process.exit(1);
}
