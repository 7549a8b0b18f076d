/** A window on a Float64Array: element (i, j) is `data[offset + i * rowStep + j * columnStep]`. */
export interface Matrix {
  data: Float64Array;
  offset: number;
  rows: number;
  columns: number;
  rowStep: number;
  columnStep: number;
}

/** Row-major, with rows `rowStep` apart. */
export function matrix(data: Float64Array, rows: number, columns = rows, rowStep = columns): Matrix {
  if (rows > 0 && (rows - 1) * rowStep + columns > data.length) {
    throw new RangeError(`${data.length} values cannot hold a matrix of ${rows} by ${columns}`);
  }
  return { data, offset: 0, rows, columns, rowStep, columnStep: 1 };
}

export function block(of: Matrix, row: number, column: number, rows: number, columns: number): Matrix {
  const { data, rowStep, columnStep } = of;
  return { data, offset: of.offset + row * rowStep + column * columnStep, rows, columns, rowStep, columnStep };
}

export function transposed({ data, offset, rows, columns, rowStep, columnStep }: Matrix): Matrix {
  return { data, offset, rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep };
}

/** The same values with the last column first. */
export function mirrored({ data, offset, rows, columns, rowStep, columnStep }: Matrix): Matrix {
  return { data, offset: offset + (columns - 1) * columnStep, rows, columns, rowStep, columnStep: -columnStep };
}
