import { expose, type Remote, wrap } from "comlink";
import type { WorkerHandle } from "../slot.ts";

// A browser sends no event when a worker ends. So each worker holds a lock for life, which its parent waits to take.

interface Lifeline {
  /** The name of the lock, once it is held. Undefined where there are no locks, as on a page served without TLS. */
  lifeline(): Promise<string | undefined>;
}

function holdLock(): Promise<string | undefined> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve(undefined);
    const name = `sepset-worker-${crypto.randomUUID()}`;
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(() => resolve(undefined));
  });
}

/** Called in a worker, to serve `api` to a parent that uses `connect`. */
export function serve(api: object): void {
  const held = holdLock();
  expose({ ...api, lifeline: () => held } satisfies Lifeline);
}

export function connect<Api>(worker: Worker): WorkerHandle<Remote<Api>> {
  const api = wrap<Api & Lifeline>(worker);
  const died = new Promise<never>((_, reject) => {
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      reject(new Error(event.message || "its script could not be loaded"));
    });
    void (api as Remote<Lifeline>).lifeline().then((name) => {
      if (name) void navigator.locks.request(name, () => reject(new Error("the browser ended it")));
    });
  });
  died.catch(() => {});
  return { api: api as Remote<Api>, died, terminate: () => worker.terminate() };
}
