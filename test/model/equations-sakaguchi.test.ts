import { expect, test } from "vitest";
import { interceptOnLeaves } from "../../model/land/hru/evaporation.js";
import { dischargeFromCurves } from "../../model/river/rating.js";
import { landOf, started } from "../support/units.js";

test("Sakaguchi eq. 2.29: the Arata's rating gives 17.97 m³/s at 1 m and 4.533 at 0.5 m", () => {
  const flows = [1, 0.5].map((stageM) => dischargeFromCurves([{ a: 17.97, b: 0, exponent: 1.987 }], stageM));
  expect(flows).toEqual([17.97, expect.closeTo(4.533, 3)]);
});

test("Sakaguchi 2.2.2: leaves hold rain by their area, and dry before the soil", () => {
  const { land } = landOf({ covers: [{ landUse: "forest", leafArea: 4, canopyMm: 6 }] });
  land.fluxes.leaf_area[0] = 2;
  land.fallen.rain_mm[0] = 10;
  land.weather.referenceEtMmD[0] = 1;
  started(interceptOnLeaves(land))();
  // Half the leaves hold 3 mm, which meet the whole demand of 1 mm.
  const { throughfall_mm, evapotranspiration_mm } = land.fluxes;
  const depths = [throughfall_mm, evapotranspiration_mm, land.state.canopy_mm, land.shared.demandMm];
  expect(depths.map(([mm]) => mm)).toEqual([7, 1, 2, 0]);
});
