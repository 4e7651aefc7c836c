import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.{ts,tsx}", "workers/**/*.test.ts"],
    setupFiles: ["fixtures/seed-properties.ts"],
    // No test is a test of speed, so the limit only has to catch a hang.
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: "100%",
  },
});
