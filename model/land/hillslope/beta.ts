/** The incomplete beta function of Ichikawa's footnotes 1 and 2, not divided by the complete one. */

const TOLERANCE = 1e-14;

/** DLMF 8.17.22, evaluated forward by Lentz's method. It converges quickly below x = (a + 1) / (a + b + 2). */
function byContinuedFraction(x: number, a: number, b: number): number {
  let fraction = 1;
  let upper = 1;
  let lower = 0;
  for (let term = 1; ; term++) {
    const m = term >> 1;
    const above = term % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const coefficient = (above * x) / ((a + term - 1) * (a + term));
    lower = 1 / (1 + coefficient * lower);
    upper = 1 + coefficient / upper;
    fraction *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > TOLERANCE)) return (x ** a * (1 - x) ** b) / (a * fraction);
  }
}

/**
 * B_x(a, b) = ∫ t^(a−1) (1−t)^(b−1) dt from 0 to x, as a function of x. With a small b much of the integral lies so
 * near 1 that x cannot tell it, so a caller that knows 1 − x gives it as `rest`.
 */
export function incompleteBeta(a: number, b: number): (x: number, rest?: number) => number {
  const turn = (a + 1) / (a + b + 2);
  const complete = byContinuedFraction(turn, a, b) + byContinuedFraction(1 - turn, b, a);
  return (x, rest = 1 - x) => (x < turn ? byContinuedFraction(x, a, b) : complete - byContinuedFraction(rest, b, a));
}
