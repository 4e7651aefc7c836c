import { InputError, messageOf } from "../../base/errors.ts";
import { LIMITS, megabytes } from "../limits.ts";

const STRING_OR_NON_FINITE = /"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g;
const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD, COMMA, SPACE] = [...'"\\[]{}, '].map(
  (mark) => mark.charCodeAt(0),
);

function parseValue(text: string, position: number): unknown {
  try {
    // Python writes NaN and Infinity, which JSON lacks.
    const hasNonFinite = text.includes("NaN") || text.includes("Infinity");
    return JSON.parse(
      hasNonFinite ? text.replace(STRING_OR_NON_FINITE, (found) => (found[0] === '"' ? found : `"${found}"`)) : text,
    );
  } catch (error) {
    throw new InputError(`The JSON is not valid in record ${position}: ${messageOf(error).replace(/\p{Cc}/gu, " ")}.`);
  }
}

/**
 * The lists and objects of a JSON list, or of JSON Lines, one at a time, so that the whole is never in memory. This
 * only finds where each ends; JSON.parse reads it.
 */
export function* jsonValues(pieces: Iterable<string>): Generator<unknown> {
  let outerList: "unknown" | "none" | "open" | "closed" = "unknown";
  let [depth, count] = [0, 0];
  let [inString, isEscaped] = [false, false];
  let pending = "";
  for (const piece of pieces) {
    let start = 0;
    for (let i = 0; i < piece.length; i++) {
      const code = piece.charCodeAt(i);
      if (inString) {
        inString = isEscaped || code !== QUOTE;
        isEscaped = !isEscaped && code === BACKSLASH;
      } else if (depth > 0) {
        if (code === QUOTE) inString = true;
        else if (code === OPEN_LIST || code === OPEN_RECORD) depth++;
        else if ((code === CLOSE_LIST || code === CLOSE_RECORD) && --depth === 0) {
          yield parseValue(pending + piece.slice(start, i + 1), ++count);
          pending = "";
        }
      } else if (code === OPEN_LIST && outerList === "unknown") outerList = "open";
      else if (code === CLOSE_LIST && outerList === "open") outerList = "closed";
      else if ((code === OPEN_LIST || code === OPEN_RECORD) && outerList !== "closed") {
        if (outerList === "unknown") outerList = "none";
        [depth, start] = [1, i];
      } else if (code > SPACE && code !== COMMA) {
        throw new InputError(
          `The JSON has "${piece[i]}" where record ${count + 1} should start. Write a list of records.`,
        );
      }
    }
    if (depth > 0) pending += piece.slice(start);
    if (pending.length > LIMITS.documentBytes) {
      throw new InputError(
        `One JSON value is larger than the limit of ${megabytes(LIMITS.documentBytes)}. Write a list of records.`,
      );
    }
  }
  if (depth > 0 || outerList === "open")
    throw new InputError(`The JSON is cut short in or before record ${count + 1}.`);
}
