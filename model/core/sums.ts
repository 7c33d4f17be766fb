/** Added from first to last, so that results repeat to the last digit. Unlike d3's, these let a NaN spoil the result. */

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** NaN if there are no values. */
export function average(values: Iterable<number> & { length: number }): number {
  return sum(values) / values.length;
}
