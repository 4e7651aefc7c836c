/** A fault in what the user gave us. Its message names the cause and, where it can, the fix. */
export class InputError extends Error {
  override name = "InputError";
}

/** Errors lose their class between workers, but keep their name. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

export function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Engines have no class for it, only wordings: V8's, SpiderMonkey's and WebAssembly's. */
export function isOutOfMemory(error: unknown): boolean {
  return /out of memory|allocation (failed|size overflow)|unable to grow|could not allocate/i.test(messageOf(error));
}
