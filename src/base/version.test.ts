import { expect, test } from "vitest";
import { version } from "../../package.json";
import { SOFTWARE_VERSION } from "./version.ts";

test("analyses record the package's version", () => {
  expect(SOFTWARE_VERSION).toBe(version);
});
