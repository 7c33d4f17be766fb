import { expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { countFallbacks } from "../../model/weather/fallbacks.js";
import { sampleNormals } from "../../model/weather/interpolation/normals.js";
import { Resampler } from "../../model/weather/resample.js";
import { chain, pixel, raster, setupOf } from "../support/basins.js";

function seriesOf(name, setup, values = {}) {
  const series = [];
  simulate(setup, resolveParameters(values), { onStep: ({ fluxes }) => series.push(+fluxes[name][0].toFixed(4)) });
  return series;
}

/** At 1, 2, 4 and 8 hundredths of a degree north of the cell. */
const stations = [1, 2, 4, 8].map((away, i) => ({ id: `s${i}`, lon: 138, lat: 37 + away / 100, elevationM: 0 }));

test("a cell takes the three nearest stations that have a value that day", () => {
  const N = Number.NaN;
  const rain = [
    [21, 42, 84, 900],
    [N, 21, 42, 84],
    [N, N, N, 7],
    [21, 42, 84, 900],
  ];
  const setup = setupOf(
    chain(),
    4,
    { precipitation_mm: (day, station) => rain[day][station], temperature_c: 10 },
    { stations },
  );
  const weighted = (16 * 21 + 4 * 42 + 84) / 21;
  expect(seriesOf("precipitation_mm", setup)).toEqual([weighted, weighted, 7, weighted]);
});

test("a station on a cell's centre gives it its own value", () => {
  const here = [{ ...stations[0], lat: 37 }, stations[1]];
  expect(
    seriesOf(
      "temperature_c",
      setupOf(chain(), 1, { precipitation_mm: 0, temperature_c: (_, s) => [3, 20][s] }, { stations: here }),
    ),
  ).toEqual([3]);
});

test("a cell a kilometre higher is 6.5 °C colder, and wetter by the gradient", () => {
  const setup = setupOf(chain(1, { elevationM: 1000 }), 1, { precipitation_mm: 10, temperature_c: 10 });
  expect(seriesOf("temperature_c", setup)).toEqual([3.5]);
  expect(seriesOf("precipitation_mm", setup, { precipitation_gradient_per_km: Math.log(1.5) })).toEqual([15]);
});

test("with normals, precipitation travels as a ratio to the month's normal and height plays no part", () => {
  const [lon, lat] = pixel(1, 0);
  const cells = chain(1, { lon, lat, elevationM: 2000 });
  const station = { id: "a", lon: pixel(0, 0)[0], lat, elevationM: 0 };
  const months = Array.from({ length: 12 }, (_, month) =>
    raster(2, 1, (column) => (column === 0 ? 100 : 100 + 10 * month)),
  );
  const setup = setupOf(cells, 32, { precipitation_mm: 10, temperature_c: 30 }, { stations: [station] });
  setup.forcing.normals = sampleNormals(months, cells, [station], () => true);
  expect(seriesOf("precipitation_mm", setup).slice(30)).toEqual([19, 20]);
  expect(() => sampleNormals(months, cells, stations, () => true)).toThrow(/no value above 0 near station "s0"/);
  expect(() => sampleNormals(months.slice(1), cells, [station], () => true)).toThrow(/Give 12/);
});

test("fallbacks are counted by the day", () => {
  const { forcing, period } = setupOf(chain(), 10, {
    precipitation_mm: 0,
    temperature_c: 5,
    pet_mm: (day) => (day < 7 ? 1 : Number.NaN),
    wind_ms: 1,
    sunshine_h: 3,
  });
  expect(countFallbacks(forcing, period).map(({ variable, days }) => `${variable} ${days}`)).toEqual([
    "pet_mm 3",
    "shortwave_wm2 10",
    "tmin_c 3",
    "humidity_pct 3",
  ]);
});

test("a day's sum needs every hour, and its mean four fifths of them", () => {
  const dayFrom = (combine, hours) => {
    const resampler = new Resampler({ start: 0, end: 1440 }, 1440, combine);
    for (let hour = 0; hour < hours; hour++) resampler.add(60 * hour, 60, hour);
    return resampler.finish()[0];
  };
  expect([
    dayFrom("sum", 24),
    dayFrom("sum", 23),
    dayFrom("mean", 20),
    dayFrom("mean", 19),
    dayFrom("max", 24),
  ]).toEqual([276, Number.NaN, 9.5, Number.NaN, 23]);
});
