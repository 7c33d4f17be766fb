import { describe, expect, test } from "vitest";
import { mapByDifference, mapPrecipitation, wetShare } from "../../model/analysis/scenario/quantile-mapping.js";
import { correctStation, groupsOf } from "../../model/analysis/scenario/station-climate.js";
import { createRandom } from "../../model/core/random.js";
import { parseDate } from "../../model/core/time.js";

const draw = (count, value) => Float64Array.from({ length: count }, (_, i) => value(i));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
const furthest = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
const rain = (random, count, wet, meanMm) =>
  draw(count, () => (random.uniform() < wet ? 1 - meanMm * Math.log(1 - random.uniform()) : 0));

describe("quantile delta mapping", () => {
  test("of normal samples gives the closed form: each moment is the observed one plus the model's change", () => {
    const random = createRandom(1);
    const normal = (centre, spread) => draw(20_000, () => centre + spread * random.normal());
    const corrected = mapByDifference({ observed: normal(10, 2), modelled: normal(4, 5), projected: normal(7, 6) });
    expect(Math.abs(mean(corrected) - 13)).toBeLessThan(0.15);
    expect(Math.abs(deviation(corrected) - 3)).toBeLessThan(0.15);
  });

  test("keeps the change of values beyond the reference's range, and the order of the days", () => {
    const [observed, modelled] = [Float64Array.of(1, 2, 3), Float64Array.of(10, 30, 20)];
    expect([...mapByDifference({ observed, modelled, projected: Float64Array.of(130, 110, 120) })]).toEqual([
      103, 101, 102,
    ]);
    expect([...mapPrecipitation({ observed, modelled, projected: Float64Array.of(150, 50, 100) })]).toEqual([
      15, 5, 10,
    ]);
  });

  test("gives a drizzling model the observed wet days and amounts", () => {
    const random = createRandom(2);
    const [observed, modelled] = [rain(random, 3000, 0.3, 12), rain(random, 3000, 0.9, 2)];
    const corrected = mapPrecipitation({ observed, modelled, projected: modelled });
    expect(furthest(corrected.toSorted(), observed.toSorted())).toBeLessThan(1e-9);
  });

  test("keeps a change in the number of wet days", () => {
    const random = createRandom(3);
    const [observed, modelled, projected] = [0.4, 0.8, 0.4].map((wet) => rain(random, 20_000, wet, 5));
    expect(wetShare(mapPrecipitation({ observed, modelled, projected }))).toBeCloseTo(0.2, 1);
  });

  test("lets a model with too few wet days stand for the wettest, and a dry month stay dry", () => {
    const [observed, modelled] = [Float64Array.of(1, 20, 2, 30), Float64Array.of(0, 5, 4, 0)];
    expect([...mapPrecipitation({ observed, modelled, projected: modelled })]).toEqual([0, 30, 20, 0]);
    expect([...mapPrecipitation({ observed: new Float64Array(4), modelled, projected: modelled })]).toEqual([
      0, 0, 0, 0,
    ]);
  });
});

describe("a station", () => {
  const period = { start: parseDate("2001-01-01"), end: parseDate("2004-01-01") };
  const months = groupsOf(period, "month");
  const groups = { reference: months, projected: months };
  const random = createRandom(4);
  const precipitation_mm = rain(random, months.length, 0.4, 8);
  const temperature_c = draw(months.length, () => 10 + 4 * random.normal());

  test("has each month's own bias removed", () => {
    const modelled = { precipitation_mm, temperature_c: temperature_c.map((c, day) => c - months[day]) };
    const projected = { precipitation_mm, temperature_c: modelled.temperature_c.map((c) => c + 3) };
    const { days } = correctStation({ observed: { precipitation_mm, temperature_c }, modelled, projected }, groups);
    expect(
      furthest(
        days.temperature_c,
        temperature_c.map((c) => c + 3),
      ),
    ).toBeLessThan(1e-9);
  });

  test("keeps what the model lacks as its means for wet and dry days, and its extremes about the new mean", () => {
    const model = { precipitation_mm, temperature_c };
    const observed = {
      ...model,
      sunshine_h: precipitation_mm.map((mm) => (mm > 0 ? 1 : 7)),
      tmin_c: temperature_c.map((c) => c - 3),
      tmax_c: temperature_c.map((c) => c + 5),
      wind_ms: temperature_c.map((_, day) => (day < 365 ? 2 : Number.NaN)),
    };
    const projected = {
      precipitation_mm: precipitation_mm.toReversed(),
      temperature_c: temperature_c.map((c) => c + 2),
    };
    const { days, averaged, sparse } = correctStation({ observed, modelled: model, projected }, groups);
    expect(days.sunshine_h).toEqual(days.precipitation_mm.map((mm) => (mm > 0 ? 1 : 7)));
    expect(
      furthest(
        days.tmax_c,
        temperature_c.map((c) => c + 7),
      ),
    ).toBeLessThan(1e-9);
    expect(
      furthest(
        days.tmin_c,
        temperature_c.map((c) => c - 1),
      ),
    ).toBeLessThan(1e-9);
    expect([averaged, sparse]).toEqual([["sunshine_h", "tmin_c", "tmax_c"], ["wind_ms"]]);
  });

  test("has December in the season of January", () => {
    expect([0, 59, 333, 334].map((day) => groupsOf(period, "season")[day])).toEqual([0, 1, 3, 0]);
  });
});
