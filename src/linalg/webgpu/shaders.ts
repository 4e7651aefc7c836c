/** Every workgroup makes a square of this side, so one rule gives every kernel's dispatch size. */
export const SQUARE = 32;

/**
 * A compensated sum, in which `low` keeps what `high` has lost to rounding. WGSL lets a compiler reorder
 * arithmetic, which would cancel the compensation, so its steps pass through a zero that it cannot know to be one.
 */
const COMPENSATED_SUM = `
struct Sum { high: vec4f, low: vec4f }
fn rounded(value: vec4f) -> vec4f { return bitcast<vec4f>(bitcast<vec4u>(value) ^ vec4u(size.zero)); }
fn plus(sum: Sum, term: vec4f) -> Sum {
  let high = rounded(sum.high + term);
  return Sum(high, sum.low + rounded(term - rounded(high - sum.high)));
}`;

/** The code once for each of a thread's four rows or columns. */
const fourTimes = (code: (index: number) => string, joint = " "): string => [0, 1, 2, 3].map(code).join(joint);

/** Binds a kernel's whole numbers, then its inputs, then `out`. Matrices are stored column by column. */
function header(sizes: readonly string[], inputs: readonly string[]): string {
  const arrays = inputs.map((input, index) => `@group(0) @binding(${index + 1}) var<storage, read> ${input};`);
  return `
struct Sizes { ${[...sizes, "zero"].map((name) => `${name}: u32`).join(", ")} }
@group(0) @binding(0) var<uniform> size: Sizes;
${arrays.join("\n")}
@group(0) @binding(${inputs.length + 1}) var<storage, read_write> out: array<f32>;
${COMPENSATED_SUM}`;
}

/** A kernel that sets `entry` for row i and column j, apart from all others. */
function entrywise(sizes: readonly string[], inputs: readonly string[], body: string): string {
  return `${header(["rows", "cols", ...sizes], inputs)}
@compute @workgroup_size(${SQUARE}, 2)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u) {
  let i = group.x * ${SQUARE} + thread.x;
  if (i >= size.rows) { return; }
  for (var j = group.y * ${SQUARE} + thread.y; j < min(size.cols, (group.y + 1) * ${SQUARE}); j += 2) {
    var entry = 0.0;
    ${body}
    out[j * size.rows + i] = entry;
  }
}`;
}

/**
 * Defines `name`, which gives each of 8 × 8 threads its 4 × 4 share of the square of Σₖ left(i, k) · right(j, k).
 * The threads fetch 32 values of k at a time into shared memory. Each run of `plainTerms` terms is added plainly,
 * and the runs with compensation. Entries past the matrix's edge are zero.
 */
function squareProduct(name: string, left: string, right: string, plainTerms = 32): string {
  return `
fn ${name}Left(i: u32, k: u32) -> f32 { return ${left}; }
fn ${name}Right(j: u32, k: u32) -> f32 { return ${right}; }
fn ${name}(group: vec3u, thread: vec3u, start: u32, end: u32) -> Share {
  let corner = group.xy * ${SQUARE};
  let wanted = all(corner + thread.xy * 4 < vec2u(size.rows, size.cols));
  let i = corner.x + thread.x * 4 + vec4u(0, 1, 2, 3);
  let j = corner.y + thread.x * 4 + vec4u(0, 1, 2, 3);
  let rows = min(i, vec4u(size.rows - 1));
  let cols = min(j, vec4u(size.cols - 1));
  ${fourTimes((n) => `var sum${n} = Sum();`)}
  for (var first = start; first < end; first += 32) {
    let count = min(32, end - first);
    for (var step = thread.y; step < count; step += 8) {
      if (i.x < size.rows) {
        let left = vec4f(${fourTimes((n) => `${name}Left(rows[${n}], first + step)`, ", ")});
        lefts[step * 8 + thread.x] = select(vec4f(), left, i == rows);
      }
      if (j.x < size.cols) {
        let right = vec4f(${fourTimes((n) => `${name}Right(cols[${n}], first + step)`, ", ")});
        rights[step * 8 + thread.x] = select(vec4f(), right, j == cols);
      }
    }
    workgroupBarrier();
    for (var run = 0u; wanted && run < count; run += ${plainTerms}) {
      ${fourTimes((n) => `var terms${n} = vec4f();`)}
      for (var step = run; step < min(count, run + ${plainTerms}); step++) {
        let left = lefts[step * 8 + thread.x];
        let right = rights[step * 8 + thread.y];
        ${fourTimes((n) => `terms${n} += left * right[${n}];`)}
      }
      ${fourTimes((n) => `sum${n} = plus(sum${n}, terms${n});`)}
    }
    workgroupBarrier();
  }
  return Share(mat4x4f(${fourTimes((n) => `sum${n}.high`, ", ")}), mat4x4f(${fourTimes((n) => `sum${n}.low`, ", ")}));
}`;
}

/** A kernel whose body uses square products, and then stores the square or the sum of its entries' squares. */
function tiled(sizes: readonly string[], inputs: readonly string[], products: readonly string[], body: string): string {
  return `${header(["rows", "cols", "depth", ...sizes], inputs)}
var<workgroup> lefts: array<vec4f, 256>;
var<workgroup> rights: array<vec4f, 256>;
var<private> layer: u32;
struct Share { high: mat4x4f, low: mat4x4f }
fn whole(share: Share) -> mat4x4f { return share.high + share.low; }
${products.join("\n")}
fn store(group: vec3u, thread: vec3u, sheet: u32, share: mat4x4f) {
  let corner = group.xy * ${SQUARE} + thread.xy * 4;
  for (var j = corner.y; j < min(corner.y + 4, size.cols); j++) {
    for (var i = corner.x; i < min(corner.x + 4, size.rows); i++) {
      out[(sheet * size.cols + j) * size.rows + i] = share[j - corner.y][i - corner.x];
    }
  }
}
fn storeNorm(group: vec3u, groups: vec3u, thread: vec3u, m: mat4x4f) {
  lefts[thread.y * 8 + thread.x] = m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + m[3] * m[3];
  workgroupBarrier();
  if (thread.x + thread.y == 0) {
    var total = vec4f();
    for (var k = 0; k < 64; k++) { total += lefts[k]; }
    out[(group.z * groups.y + group.y) * groups.x + group.x] = dot(total, vec4f(1));
  }
}
@compute @workgroup_size(8, 8)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_id) thread: vec3u,
) {
  layer = group.z;
  ${body}
}`;
}

const matrices = (...names: string[]): string[] => names.map((name) => `${name}: array<f32>`);

/** Each kernel's first two sizes are the rows and columns that its workgroups cover. */
export const SHADERS = {
  gaussian: entrywise(
    ["dims"],
    matrices("points", "landmarks"),
    `for (var k = 0u; k < size.dims; k++) {
      let gap = points[k * size.rows + i] - landmarks[k * size.cols + j];
      entry += gap * gap;
    }
    entry = exp(-0.5 * min(entry, 160.0));`,
  ),

  rowwise: entrywise(
    ["bCols"],
    matrices("a", "b"),
    "entry = a[j / size.bCols * size.rows + i] * b[j % size.bCols * size.rows + i];",
  ),

  /** Adds up a cross product's layers, into one of the same form. */
  addLayers: entrywise(
    ["layers"],
    matrices("a"),
    `var sum = Sum();
    for (var k = 0u; k < size.layers; k++) {
      sum.low += a[((2 * k + 1) * size.cols + j) * size.rows + i];
      sum = plus(sum, vec4f(a[(2 * k * size.cols + j) * size.rows + i]));
    }
    entry = sum.high.x;
    out[(size.cols + j) * size.rows + i] = sum.low.x;`,
  ),

  product: tiled(
    [],
    matrices("a", "b"),
    [squareProduct("ab", "a[k * size.rows + i]", "b[j * size.depth + k]")],
    "store(group, thread, 0, whole(ab(group, thread, 0, size.depth)));",
  ),

  /**
   * One layer of aᵀb for each slab of the rows, so that a small product still fills the device. Ridge regression
   * magnifies even the last bit of these sums, so their runs are short and each layer is two sheets, high and low.
   */
  crossProduct: tiled(
    ["slab", "symmetric"],
    matrices("a", "b"),
    [squareProduct("ab", "a[i * size.depth + k]", "b[j * size.depth + k]", 8)],
    `if (size.symmetric == 1 && group.y > group.x) { return; }
    let share = ab(group, thread, group.z * size.slab, min(size.depth, (group.z + 1) * size.slab));
    store(group, thread, 2 * layer, share.high);
    store(group, thread, 2 * layer + 1, share.low);`,
  ),

  /** The norm of each square of acᵀ ∘ bdᵀ. If symmetric, those below the diagonal count twice and those above are 0. */
  gramProductNorm: tiled(
    ["otherDepth", "symmetric"],
    matrices("a", "b", "c", "d"),
    [
      squareProduct("ac", "a[k * size.rows + i]", "c[k * size.cols + j]"),
      squareProduct("bd", "b[k * size.rows + i]", "d[k * size.cols + j]"),
    ],
    `let skipped = size.symmetric == 1 && group.y > group.x;
    let weight = select(sqrt(2.0), 1.0, size.symmetric == 1 && group.y == group.x);
    let p = whole(ac(group, thread, 0, select(size.depth, 0, skipped))) * weight;
    let q = whole(bd(group, thread, 0, select(size.otherDepth, 0, skipped)));
    storeNorm(group, groups, thread, mat4x4f(p[0] * q[0], p[1] * q[1], p[2] * q[2], p[3] * q[3]));`,
  ),

  /** The norm of each square of aᵀb, with b's rows in a different order in each layer. */
  permutedNorms: tiled(
    [],
    [...matrices("a", "b"), "orders: array<u32>"],
    [squareProduct("ab", "a[i * size.depth + k]", "b[j * size.depth + orders[layer * size.depth + k]]")],
    "storeNorm(group, groups, thread, whole(ab(group, thread, 0, size.depth)));",
  ),
};

export type ShaderName = keyof typeof SHADERS;
