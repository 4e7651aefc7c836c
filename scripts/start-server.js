import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const PROGRAM = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

/** Serves the built site on a free port. */
export async function startServer(program = PROGRAM) {
  const server = spawn(process.execPath, [program, "serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const [url] = /http:\S+/.exec(await Promise.race([once(server.stdout, "data"), exited])) ?? [];
  if (!url) throw new Error("The site could not be served.");
  return { url, stop: () => server.kill() && exited };
}
