export const K: Record<string, number> = {
  under: 0.3,
  u1: 1,
  cap: 1,
  m: 6,
  shift: 0,
  tie: 0.2,
  pseudo: 3,
  fineW: 0.15,
};
export const LOG: { parts: number[] } = { parts: [] };
