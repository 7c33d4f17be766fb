import { expect, test } from "vitest";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { dateOf, problemsOf, smallStudy, suiden, warningsOf } from "../support/studies.js";

/** Seven stations whose rain is a plane in height. The last two stop after ten days. */
function network(interpolation, heightsM = [200, 260, 310, 420, 380, 500, 240]) {
  const stations = heightsM.map((m, i) => `s${i},${pixel((5 * i) % 12, 2 * i)},${m}`);
  const days = heightsM.flatMap((m, i) =>
    Array.from({ length: i < 5 ? 12 : 10 }, (_, day) => `s${i},${dateOf(day)},${m / 20},${10 + i}`),
  );
  return smallStudy(
    { interpolation, flow: null, period: { warmup_years: 0 } },
    {
      "stations.csv": `id,lon,lat,elevation\n${stations.join("\n")}\n`,
      "weather/all.csv": `station,date,precipitation_mm,temperature_c\n${days.join("\n")}\n`,
    },
  );
}

test("the command scores every method, marks the one in use, and gives a variogram as a study takes it", async () => {
  const temperature = { method: "kriging", radius_km: 50, variogram: { nugget: 0.1, sill: 2, range_km: 30 } };
  const { code, stdout, stderr } = await suiden([
    "interpolation",
    network({ precipitation: "regression", temperature }),
  ]);
  expect(code, stderr).toBe(0);
  expect(stdout.match(/^(precipitation|temperature) \(/gm)).toHaveLength(8);
  expect(stdout).toMatch(/precipitation \(mm\) +regression +in use +12 /);
  expect(stdout).toMatch(/temperature +\{ nugget: 0.1, sill: 2, range_km: 30 \} +given/);
  expect(stderr).toMatch(/fewer than 6 stations report on 2 of 12 days/);
  expect(await suiden(["interpolation", smallStudy()])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/needs 4 stations/),
  });
});

test.each([
  [{ precipitation: "regression" }, /interpolation.precipitation: regression needs 6 stations .* at most 1/],
  [{ temperature: "kriging" }, /fitting a variogram needs 4 stations/],
  [{ temperature: "krigging" }, /must be one of nearest_three/],
  [{ temprature: "kriging" }, /Did you mean "temperature"/],
  [{ wind: { method: "regression", radius_km: 5 } }, /only kriging uses/],
  [{ wind: { method: "kriging", variogram: { nugget: 0, slope_per_km: 0 } } }, /is 0 at every distance/],
])("%j is refused with its cause", async (interpolation, cause) => {
  expect(await problemsOf(smallStudy({ interpolation }))).toMatch(cause);
});

test("a method without effect, and a basin far above its stations, are warned of", async () => {
  const study = network({ precipitation: "regression", wind: "kriging" }, [100, 102, 104, 106, 108, 110, 112]);
  const warnings = warningsOf(await prepare(readStudy(study))).join("\n");
  expect(warnings).toMatch(/interpolation.wind has no effect/);
  expect(warnings).toMatch(/on 10 of 12 days the trend with height stops lower, at 124 m/);
});
