/** Every suite, as the benchmarks page orders them. */
export const PARTS: { title: string; suites: string[] }[] = [];
