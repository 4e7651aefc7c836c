/** A dense matrix, stored column by column: entry (i, j) is `data[j * rows + i]`. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: new Float64Array(rows * cols) };
}

/** Column `index`, as a view that shares the matrix's memory. */
export function column(matrix: Matrix, index: number): Float64Array {
  return matrix.data.subarray(index * matrix.rows, (index + 1) * matrix.rows);
}

export function fromColumns(columns: readonly ArrayLike<number>[], rows = columns[0]?.length ?? 0): Matrix {
  const matrix = zeros(rows, columns.length);
  for (const [index, values] of columns.entries()) matrix.data.set(values, index * rows);
  return matrix;
}
