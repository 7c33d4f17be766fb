import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Seeded random numbers that are the same on every machine. */
export interface Random {
  /** From 0 up to, but not including, 1. */
  uniform(): number;
  /** Mean 0, standard deviation 1. */
  normal(): number;
  /** From 0 to count − 1. */
  index(count: number): number;
  /** The numbers from 0 to count − 1, shuffled. */
  permutation(count: number): number[];
}

export function createRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // The first draws of neighbouring seeds are alike.
  generator.jump();
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    index: (count) => Math.floor(uniform() * count),
    permutation(count) {
      const keys = Array.from({ length: count }, uniform);
      return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    },
  };
}
