import { expect, test } from "vitest";
import { trimSetup } from "../../model/analysis/calibration/problem.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { chain, seasonalWeather, setupOf } from "../support/basins.js";

const [kSl, factor] = [
  [0.5, 3, 8],
  [1.4, 1, 0.8],
];
const parameterMaps = { k_sl_mm_kd: Float64Array.from(kSl), precipitation_factor: Float64Array.from(factor) };
const basin = (model = "grid") => setupOf(chain(3, { elevationM: 600 }), 300, seasonalWeather(2), { model });

function snowIn(cell, setup, values = {}) {
  const series = [];
  simulate(setup, resolveParameters(values), { onStep: ({ state }) => series.push(state.snow_mm[cell]) });
  return series;
}

test.each(["grid", "tank"])("each cell of the %s model has the snow that its own mapped values give", (model) => {
  const setup = basin(model);
  for (const cell of [0, 1, 2]) {
    const uniform = snowIn(cell, setup, { k_sl_mm_kd: kSl[cell], precipitation_factor: factor[cell] });
    expect(Math.max(...uniform)).toBeGreaterThan(50);
    expect(snowIn(cell, { ...setup, parameterMaps })).toEqual(uniform);
  }
});

test("the cells that a calibration keeps keep their mapped values", () => {
  const setup = { ...basin(), parameterMaps };
  setup.cells.downstream[0] = 2;
  const trimmed = trimSetup(setup, setup.period, [1]).setup;
  expect(trimmed.cells.count).toBe(1);
  expect(snowIn(0, trimmed)).toEqual(snowIn(1, setup));
});
