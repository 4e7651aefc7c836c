// The part of the GPU checks that runs in the browser.
import * as operations from "./operations.ts";
import * as questions from "./questions.ts";
import * as searches from "./searches.ts";
import * as work from "./work.ts";

globalThis.lab = { ...operations, ...questions, ...searches, ...work };
