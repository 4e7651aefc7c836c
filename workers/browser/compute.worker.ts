import { cpuBackend } from "../../src/linalg/cpu-backend.ts";
import { createCompute } from "../compute.ts";
import { serve } from "./lifeline.ts";

serve(createCompute(cpuBackend, async (...wish) => (await import("../gpu/browser-device.ts")).browserDevice(...wish)));
