import { decodeText } from "../base/decode-text.ts";
import { InputError, isInputError, messageOf } from "../base/errors.ts";
import { readBytes } from "./read-bytes.ts";

/** Parses a file other than a table, and names the file in a refusal. */
export async function parseFile<T>(file: string, parse: (text: string) => T): Promise<T> {
  const bytes = await readBytes(file);
  try {
    return parse(decodeText(bytes));
  } catch (error) {
    throw isInputError(error) ? new InputError(`${file === "-" ? "Standard input" : file}: ${error.message}`) : error;
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(text.trim() ? `It is not complete JSON (${messageOf(error)}).` : "It is empty.");
  }
}
