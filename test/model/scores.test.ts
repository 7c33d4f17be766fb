import { expect, test } from "vitest";
import { score } from "../../model/analysis/scores.js";

test("every score matches a hand calculation, and a gap is skipped", () => {
  // Errors are −1, 0, 1, 2 about an observed mean of 5 and a simulated mean of 4.5.
  const scores = score([3, 4, 99, 5, 6], [2, 4, Number.NaN, 6, 8]);
  const expected = {
    count: 4,
    nse: 1 - 6 / 20,
    kge: 1 - Math.sqrt(0.5 ** 2 + 0.1 ** 2),
    pbias: 10,
    rmse: Math.sqrt(1.5),
    r2: 1,
    relative_error: (100 * (1 / 2 + 1 / 6 + 2 / 8)) / 4,
    chi_square: (1 / 2 + 1 / 6 + 4 / 8) / 4,
    willmott_d: 1 - 6 / (25 + 4 + 1 + 16),
  };
  for (const [metric, value] of Object.entries(expected)) expect(scores[metric], metric).toBeCloseTo(value, 12);
});

test("days without flow are left out of the relative errors, and what is undefined is NaN", () => {
  expect(score([1, 3], [0, 2])).toMatchObject({ relative_error: 50, chi_square: 0.5 });
  expect(score([1, 2], [3, 3]).nse).toBeNaN();
  expect(score([1], [Number.NaN])).toMatchObject({ count: 0, rmse: Number.NaN });
});
