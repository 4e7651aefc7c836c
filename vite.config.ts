import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { contentSecurityPolicy, offline } from "./scripts/vite/site-plugins.ts";

export default defineConfig({
  // Relative addresses, and no fallback to the page, as on any static host and under any path.
  base: "./",
  appType: "mpa",
  plugins: [react(), contentSecurityPolicy(), offline()],
  worker: { format: "es" },
  build: { outDir: "dist/site", assetsInlineLimit: 0, license: { fileName: "licences.md" } },
});
