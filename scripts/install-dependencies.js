// Installs the locked dependencies unless they are already there.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([path, locked]) {
  if (path === "" || locked.optional) return true;
  const manifest = `${path}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === locked.version;
}

if (!Object.entries(readJson("package-lock.json").packages).every(isInstalled)) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
}
