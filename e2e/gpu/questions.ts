import { testNamed } from "../../src/independence/registry.ts";
import { TestRunner } from "../../src/independence/runner.ts";
import { cpuBackend } from "../../src/linalg/cpu-backend.ts";
import { sharedBackend } from "./devices.ts";

/** Each question's result on both back ends, with no recheck, and what the device did for them all. */
export async function askBoth({ table, test, questions, options }) {
  const { backend } = await sharedBackend();
  const before = { ...backend.counters };
  const runnerOn = (backend) => new TestRunner(table, testNamed(test), { backend, options });
  const [cpu, gpu] = [await runnerOn(cpuBackend).ask(questions), await runnerOn(backend).ask(questions)];
  const counted = Object.entries(backend.counters).map(([name, count]) => [name, count - before[name]]);
  return { cpu, gpu, fault: backend.fault(), ...Object.fromEntries(counted) };
}
