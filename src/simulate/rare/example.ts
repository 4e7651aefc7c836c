import { graphOf } from "../../graph/notation.ts";
import type { Simulation } from "../examples.ts";

/** The standard normal score below which 2.5% of patients lie. */
const FAILING_KIDNEYS = -1.96;

/** Only failing kidneys let the drug build up, so the dose moves the pulse of one patient in forty. */
export const rareSideEffect: Simulation = {
  rows: 2500,
  graph: graphOf("Dose --> Pain <-- Injury; Age --> Kidney --> Pulse <-- Dose; Fitness --> Pulse"),
  drawRow({ normal }) {
    const [age, dose, injury, fitness] = [normal(), normal(), normal(), normal()];
    const kidney = -0.6 * age + 0.8 * normal();
    const pulse = -0.5 * fitness + 0.85 * normal() + (kidney < FAILING_KIDNEYS ? 2.2 * dose + 0.8 : 0);
    return {
      Age: 55 + 10 * age,
      Injury: 12 + 3 * injury,
      Fitness: 36 + 6 * fitness,
      Kidney: 80 * Math.exp(0.3 * kidney),
      Dose: 50 + 10 * dose,
      Pain: 5 + 0.8 * injury - Math.tanh(dose) + normal(),
      Pulse: 72 + 6 * pulse,
    };
  },
};
