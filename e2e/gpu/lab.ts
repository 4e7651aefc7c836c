// The part of the GPU checks that runs in the browser.
import * as operations from "./operations.ts";
import * as questions from "./questions.ts";

globalThis.lab = { ...operations, ...questions };
