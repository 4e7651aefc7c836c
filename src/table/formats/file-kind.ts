import { InputError, isInputError, messageOf } from "../../base/errors.ts";

type FileKind = "gzip" | "zip" | "parquet" | "text";

const LONGEST_DETAIL = 120;
const EXPORT = "Export the table as CSV, Excel (.xlsx) or Parquet.";
const UNPACK = "Unpack it, and open the table inside. Of compressed files, only gzip is read.";

/** What people drop by mistake, by the bytes that each starts with. */
const FOREIGN: readonly [start: RegExp, what: string, fix: string][] = [
  [/^89504e47/, "a picture (a PNG image)", EXPORT],
  [/^ffd8ff/, "a picture (a JPEG image)", EXPORT],
  [/^474946383[79]61/, "a picture (a GIF image)", EXPORT],
  [/^(49492a00|4d4d002a)/, "a picture (a TIFF image)", EXPORT],
  [/^424d.{8}00000000/, "a picture (a BMP image)", EXPORT],
  [/^52494646.{8}57454250/, "a picture (a WebP image)", EXPORT],
  [/^0000.{4}66747970/, "a picture or a video", EXPORT],
  [/^255044462d/, "a PDF document", EXPORT],
  [
    /^d0cf11e0/,
    "an old Excel workbook (.xls) or one with a password",
    "Save it as .xlsx without a password, or as CSV.",
  ],
  [/^24464c3[23]/, "an SPSS data file", EXPORT],
  [/^3c73746174615f647461/, "a Stata data file", EXPORT],
  [/^0{24}c2ea8160/, "a SAS data file", EXPORT],
  [/^(5244583[23]0a|580a0000)/, "an R data file", EXPORT],
  [/^4d41544c414220.{2}2e30204d4154/, "a MATLAB data file", EXPORT],
  [/^934e554d5059/, "a NumPy array", EXPORT],
  [/^89484446/, "an HDF5 file", EXPORT],
  [/^4152524f573100/, "an Arrow (Feather) file", EXPORT],
  [/^53514c69746520666f726d6174/, "an SQLite database", EXPORT],
  [/^(425a68.{2}314159|fd377a585a|28b52ffd|377abcaf|526172211a)/, "a compressed archive", UNPACK],
];

export function notATable(what: string, fix = EXPORT): InputError {
  return new InputError(`The file is ${what}, not a table that can be read. ${fix}`);
}

/** Tells a file's kind by its first bytes, since names mislead. */
export function kindOf(bytes: Uint8Array): FileKind {
  if (bytes.length === 0) throw new InputError("The file is empty.");
  const start = Array.from(bytes.subarray(0, 16), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (start.startsWith("1f8b")) return "gzip";
  if (/^504b0(304|506)/.test(start)) return "zip";
  // "PAR1" could start a header, but not one followed by a control character.
  if (/^50415231(1|00)/.test(start)) return "parquet";
  const foreign = FOREIGN.find(([pattern]) => pattern.test(start));
  if (foreign) throw notATable(foreign[1], foreign[2]);
  return "text";
}

/** Runs a library's parser, and turns whatever it throws at a damaged file into a refusal. */
export async function refusingDamage<T>(what: string, parse: () => T | Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    if (isInputError(error)) throw error;
    const detail = messageOf(error)
      .replace(/\p{Cc}/gu, " ")
      .slice(0, LONGEST_DETAIL);
    throw new InputError(`The ${what} is damaged or cut short (${detail}). Save or download it again.`);
  }
}
