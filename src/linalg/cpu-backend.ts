import type { Backend } from "./backend.ts";
import { gramProductNorm, permutedNorms } from "./product-norms.ts";
import { crossProduct, evaluate } from "./products.ts";

export const cpuBackend: Backend = {
  name: "cpu",
  evaluate: async (tall) => evaluate(tall),
  crossProduct: async (a, b) => crossProduct(a, b),
  gramProductNorm: async (a, b) => gramProductNorm(a, b),
  permutedNorms: async (a, b, orders) => permutedNorms(a, b, orders),
};
