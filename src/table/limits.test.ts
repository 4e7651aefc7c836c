import { expect, test } from "vitest";
import { read, textOf, workbookOf } from "../../fixtures/table-files.ts";
import { checkFileSize, checkShape, LIMITS } from "./limits.ts";

const wide = (columns) =>
  textOf([0, 1, 2].map((row) => Array.from({ length: columns }, (_, i) => (row ? row * i + 0.5 : `c${i}`))));

test("the limits are above what users bring", async () => {
  expect(() => checkShape(1_000_000, 20)).not.toThrow();
  expect((await read(wide(500))).columns).toHaveLength(500);
});

test("a table past them is refused before its rows are parsed", async () => {
  const onProgress = (share) => expect(share).toBeLessThan(0.2);
  expect(() => checkFileSize(LIMITS.bytes + 1)).toThrow(/limit of 1,000 MB/);
  await expect(read(wide(LIMITS.columns + 1))).rejects.toThrow(/5,000 columns/);
  await expect(read(`a,b\n${"1,2\n".repeat(LIMITS.rows + 10_000)}`, { onProgress })).rejects.toThrow(/5,000,000 rows/);
});

test("a workbook is refused by its index, and by how far its cells reach", async () => {
  const book = Buffer.from(workbookOf({ Data: [["a"]] }));
  const entry = book.indexOf("PK\x01\x02", 0, "latin1");
  const [method, size] = [entry + 10, entry + 24];
  book.writeUInt16LE(0, method);
  book.writeUInt32LE(LIMITS.documentBytes + 1, size);
  await expect(read(book)).rejects.toThrow(/unpacks to more than/);
  const far = workbookOf({ Data: '<row r="1000000"><c r="ZZ1000000"><v>1</v></c></row>' });
  await expect(read(far)).rejects.toThrow(/50,000,000 cells/);
});
