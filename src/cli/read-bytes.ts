import { readFile, stat } from "node:fs/promises";
import { InputError, isInputError, messageOf } from "../base/errors.ts";
import { checkFileSize } from "../table/limits.ts";

const FILE_FAULTS = new Map([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
]);

async function readStandardInput(): Promise<Uint8Array> {
  if (process.stdin.readableEnded) throw new InputError("Only one file can come from standard input. Name the other.");
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of process.stdin) {
    size += piece.length;
    checkFileSize(size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** The bytes of a file, or of standard input for "-". */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    if (file === "-") return await readStandardInput();
    checkFileSize((await stat(file)).size);
    return await readFile(file);
  } catch (error) {
    if (isInputError(error)) throw error;
    const fault = FILE_FAULTS.get((error as NodeJS.ErrnoException).code ?? "") ?? messageOf(error);
    throw new InputError(`Cannot read ${file}: ${fault}.`);
  }
}
