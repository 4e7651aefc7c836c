import fc from "fast-check";
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix as Reference } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { permutation, seededRandom } from "../stats/random.ts";
import { cholesky, invertLower, solveCholesky, solveLower, whiten } from "./cholesky.ts";
import { symmetricEigen } from "./eigen.ts";
import { addRidge, scale, scaleColumns, trace } from "./elementwise.ts";
import { gaussianKernel } from "./gaussian-kernel.ts";
import { fromColumns, identity, selectRows, zeros } from "./matrix.ts";
import { pivotedCholesky } from "./pivoted-cholesky.ts";
import { gramProductNorm, permutedNorms } from "./product-norms.ts";
import { crossProduct, evaluate, multiply, outerProduct } from "./products.ts";
import { beside, gaussian, product, rowwise } from "./tall.ts";
import { withScratch } from "./wasm/scratch.ts";

const random = seededRandom(0, "linalg");
const normal = (rows, cols) => ({ rows, cols, data: new Float64Array(rows * cols).map(random.normal) });
const reference = ({ rows, cols, data }) => Reference.from1DArray(cols, rows, data).transpose();
const size = fc.integer({ min: 1, max: 41 });
const holds = (...parts) => fc.assert(fc.property(...parts), { numRuns: 40 });

function expectClose(actual, expected, tolerance = 1e-11) {
  expect([actual.rows, actual.cols]).toEqual([expected.rows, expected.columns]);
  expect(reference(actual).sub(expected).norm()).toBeLessThanOrEqual(tolerance * (1 + expected.norm()));
}

function referenceKernel(points, landmarks) {
  const centres = reference(landmarks).to2DArray();
  const entry = (p, c) => Math.exp(-p.reduce((sum, value, k) => sum + (value - c[k]) ** 2, 0) / 2);
  return new Reference(
    reference(points)
      .to2DArray()
      .map((p) => centres.map((c) => entry(p, c))),
  );
}

describe("products", () => {
  function checkProducts(rows, depth, cols) {
    const [a, b, c, d] = [normal(rows, depth), normal(depth, cols), normal(rows, cols), normal(cols, depth)];
    expectClose(multiply(a, b), reference(a).mmul(reference(b)));
    expectClose(crossProduct(a, c), reference(a).transpose().mmul(reference(c)));
    expectClose(outerProduct(a, d), reference(a).mmul(reference(d).transpose()));
    if (depth < 1100) expectClose(crossProduct(a), reference(a).transpose().mmul(reference(a)));
    if (rows < 1100) expectClose(outerProduct(a), reference(a).mmul(reference(a).transpose()));
  }

  test("agree with ml-matrix at any small size", () => holds(size, size, size, checkProducts));

  test.each([
    [131, 259, 7],
    [1029, 3, 5],
    [2, 5, 1031],
    [9001, 17, 6],
  ])("cross block edges at %i × %i × %i", checkProducts);

  test("take empty matrices and refuse sizes that disagree", () => {
    expect(multiply(zeros(3, 0), zeros(0, 2))).toEqual(zeros(3, 2));
    expect(crossProduct(zeros(0, 2))).toEqual(zeros(2, 2));
    expect(() => multiply(zeros(3, 2), zeros(3, 2))).toThrow("sizes 2 and 3");
  });

  test("stream a recipe with shared parts", () => {
    const [points, landmarks, mix, extra] = [normal(3001, 3), normal(19, 3), normal(19, 5), normal(3001, 2)];
    const features = product(gaussian(points, landmarks), mix);
    const recipe = beside(rowwise(features, extra), features);
    const others = reference(extra).to2DArray();
    const rows = referenceKernel(points, landmarks).mmul(reference(mix)).to2DArray();
    const expected = new Reference(rows.map((row, i) => [...row.flatMap((f) => others[i].map((e) => f * e)), ...row]));
    expectClose(evaluate(recipe), expected);
    expectClose(crossProduct(recipe, features), expected.transpose().mmul(new Reference(rows)));
  });

  test("lay out parts that are repeated, nested and used as points", () =>
    holds(size, (rows) => {
      const [points, extra, landmarks] = [normal(rows, 2), normal(rows, 1), normal(3, 2)];
      const kernel = gaussian(points, landmarks);
      const inner = beside(kernel, extra);
      const parts = [extra, evaluate(kernel), extra, evaluate(kernel), points, evaluate(kernel), extra];
      const made = evaluate(beside(extra, inner, gaussian(points, landmarks), points, inner));
      expect([...made.data]).toEqual(parts.flatMap(({ data }) => [...data]));
    }));

  test("give the norms of entrywise and permuted products", () =>
    holds(fc.integer({ min: 1, max: 140 }), size, size, (rows, aCols, bCols) => {
      const [a, b, order] = [normal(rows, aCols), normal(rows, bCols), permutation(rows, random)];
      const entrywise = reference(outerProduct(a)).mul(reference(outerProduct(b)));
      expect(gramProductNorm(a, b) / entrywise.norm() ** 2).toBeCloseTo(1, 10);
      const permuted = reference(a)
        .transpose()
        .mmul(reference(b).subMatrixRow([...order]));
      expect(permutedNorms(a, b, [order, order])[1] / permuted.norm() ** 2).toBeCloseTo(1, 10);
    }));
});

describe("factorisations", () => {
  function checkSolves(rows, cols) {
    const [matrix, b, a] = [addRidge(crossProduct(normal(rows, rows)), 1), normal(rows, cols), normal(cols, rows)];
    const lower = cholesky(matrix);
    const expected = new CholeskyDecomposition(reference(matrix)).lowerTriangularMatrix;
    const inverted = inverse(expected);
    expectClose(lower, expected);
    expectClose(invertLower(lower), inverted);
    expectClose(solveLower(lower, b), inverted.mmul(reference(b)));
    expectClose(solveCholesky(lower, b), inverse(reference(matrix)).mmul(reference(b)));
    expectClose(whiten(a, lower), reference(a).mmul(inverted.transpose()));
  }

  test("Cholesky and its solves agree with ml-matrix", () => {
    holds(size, size, checkSolves);
    checkSolves(271, 3);
  });

  test("Cholesky refuses a matrix that is not positive definite", () => {
    expect(() => cholesky(addRidge(outerProduct(normal(30, 20)), -1e-6))).toThrow("positive definite");
    expect(() => cholesky(fromColumns([[Number.NaN]]))).toThrow("positive definite");
  });

  test("eigenpairs hold for any rank, scale and repeated values", () =>
    holds(size, size, fc.constantFrom(1e-150, 1, 1e100), fc.boolean(), (rows, rank, unit, smooth) => {
      const matrix = smooth ? gaussianKernel(normal(rows, 1)) : addRidge(outerProduct(normal(rows, rank)), -2);
      const { values, vectors } = symmetricEigen(scale(matrix, unit));
      const unscaled = values.map((value) => value / unit);
      const expected = new EigenvalueDecomposition(reference(matrix)).realEigenvalues.toReversed();
      expectClose(fromColumns([unscaled]), Reference.columnVector(expected));
      expectClose(crossProduct(vectors), Reference.eye(rows));
      expectClose(outerProduct(scaleColumns(vectors, unscaled), vectors), reference(matrix));
    }));

  test("eigenpairs of a diagonal or zero matrix", () => {
    expect([...symmetricEigen(scaleColumns(identity(3), [1, 4, 2])).values]).toEqual([4, 2, 1]);
    expect(symmetricEigen(zeros(2, 2))).toEqual({ values: new Float64Array(2), vectors: identity(2) });
  });
});

describe("Gaussian kernels", () => {
  test("agree with the formula", () =>
    holds(size, size, fc.integer({ min: 1, max: 7 }), (rows, cols, dims) => {
      const [points, landmarks] = [normal(rows, dims), normal(cols, dims)];
      expectClose(gaussianKernel(points, landmarks), referenceKernel(points, landmarks), 1e-15);
    }));

  test("keep their relative accuracy far out, then reach zero", () => {
    const gaps = Array.from({ length: 2000 }, (_, i) => i / 100);
    const { data } = gaussianKernel(fromColumns([[...gaps, 50, 1e200]]), fromColumns([[0]]));
    expect(Math.max(...gaps.map((gap, i) => Math.abs(data[i] / Math.exp(-(gap * gap) / 2) - 1)))).toBeLessThan(1e-15);
    expect([...data.slice(-2)]).toEqual([0, 0]);
  });

  test("pivoted Cholesky meets its tolerance and is exact at the pivots", () =>
    holds(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 3 }), fc.boolean(), (rows, dims, drawn) => {
      const points = normal(rows, dims);
      const rule = { maxRank: rows, tolerance: 1e-7, uniform: drawn ? random.uniform : undefined };
      const { factor, pivots, unexplained } = pivotedCholesky(points, rule);
      expectClose(outerProduct(factor), referenceKernel(points, points), 1e-6);
      expect(unexplained).toBeLessThanOrEqual(1e-7);
      expect(1 - trace(outerProduct(factor)) / rows).toBeCloseTo(unexplained, 9);
      const landmarks = selectRows(points, pivots);
      expectClose(outerProduct(selectRows(factor, pivots)), referenceKernel(landmarks, landmarks));
    }));

  test("pivoted Cholesky stops at the number of distinct points, or at its limit", () => {
    const tied = fromColumns([Array.from({ length: 99 }, (_, i) => i % 4)]);
    expect(pivotedCholesky(tied, { maxRank: 99, tolerance: 0 }).factor.cols).toBe(4);
    expect(pivotedCholesky(normal(99, 5), { maxRank: 7, tolerance: 0 }).factor.cols).toBe(7);
  });
});

test("scratch memory is reused, does not grow with the rows, and is let go when large", () => {
  const bytes = () => withScratch((scratch) => scratch.bytes);
  withScratch((scratch) => scratch.reserve(2 ** 24));
  const features = gaussian(normal(50_000, 2), normal(40, 2));
  crossProduct(features);
  const settled = bytes();
  expect(settled).toBeLessThan(2 ** 22);
  for (let i = 0; i < 5; i++) crossProduct(features);
  expect(bytes()).toBe(settled);
});
