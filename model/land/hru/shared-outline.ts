/** A unit has no place of its own on a map. Each takes the mean, by area, of the units that share its outline. */
export function meansByOutline(
  sharedWith: readonly number[],
  areas: ArrayLike<number>,
  values: ArrayLike<number | null>,
): number[] {
  const [sums, weights] = [0, 1].map(() => new Float64Array(sharedWith.length));
  sharedWith.forEach((holder, unit) => {
    const value = values[unit] ?? Number.NaN;
    if (Number.isNaN(value)) return;
    sums[holder] += value * areas[unit];
    weights[holder] += areas[unit];
  });
  return sharedWith.map((holder) => sums[holder] / weights[holder]);
}
