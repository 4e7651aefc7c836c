/** A core is left for the page where there are enough to spare one. More than 16 workers cost memory for little. */
export function poolSizeFor(cores: number): number {
  return Math.max(1, Math.min(cores > 4 ? cores - 1 : cores, 16));
}
