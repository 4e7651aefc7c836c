import { defineConfig } from "@playwright/test";

export default defineConfig({
  testMatch: "*.gpu.ts",
  // A software adapter is slow, and uses every core by itself.
  timeout: 600_000,
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
});
