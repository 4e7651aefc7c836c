import { createCoordinator } from "./coordinator.ts";
import { serve } from "./lifeline.ts";

serve(createCoordinator());
