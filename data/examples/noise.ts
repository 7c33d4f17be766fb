import type { Random } from "../../model/core/random.js";

const LATTICE = 64;

/** Smooth random relief from about −1 to 1, with features from `wavelength` down to an eighth of it. */
export function createRelief(random: Random, wavelength: number): (x: number, y: number) => number {
  const lattice = Float64Array.from({ length: LATTICE * LATTICE }, () => 2 * random.uniform() - 1);
  const node = (column: number, row: number): number =>
    lattice[(row & (LATTICE - 1)) * LATTICE + (column & (LATTICE - 1))];
  const ease = (t: number): number => t * t * (3 - 2 * t);
  const octave = (x: number, y: number): number => {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const [across, up] = [ease(x - column), ease(y - row)];
    const below = node(column, row) * (1 - across) + node(column + 1, row) * across;
    return below * (1 - up) + (node(column, row + 1) * (1 - across) + node(column + 1, row + 1) * across) * up;
  };
  return (x, y) =>
    [1, 2, 4, 8].reduce(
      (sum, scale) => sum + octave((x * scale) / wavelength + scale, (y * scale) / wavelength) / scale,
      0,
    ) / 1.4;
}

/** Standard normal numbers, each correlated with the one before. */
export function createPersistentNoise(random: Random, correlation: number): () => number {
  let value = random.normal();
  return () => {
    value = correlation * value + Math.sqrt(1 - correlation ** 2) * random.normal();
    return value;
  };
}
