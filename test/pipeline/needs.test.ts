/** A key that a model cannot use is treated alike in every model: it is named, with a cure, and left out. */
import { expect, test } from "vitest";
import { meetNeeds } from "../../pipeline/prepare/needs.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { smallStudy } from "../support/studies.js";

const MODELS = ["grid", "tank", "hillslope", "hru", "aquifer"];
const ON_A_RIVER = ["grid", "tank", "hillslope", "hru"];
const irrigation = { reservoirs: { dam: { at: pixel(6, 6), capacity_m3: 1e5 } } };

function meet(settings) {
  const warnings = [];
  return { study: meetNeeds(readStudy(smallStudy(settings)), (message) => warnings.push(message)), warnings };
}

const settingOf = (study, key) => key.split(".").reduce((node, name) => node?.[name], study);

test.each([
  ["irrigation", { irrigation }, ON_A_RIVER],
  ["floods", { floods: { points: { low: { at: pixel(6, 10), capacity_m3s: 1 } } } }, ON_A_RIVER],
  ["storms", { storms: {} }, ["grid", "tank"]],
  ["grids", { grids: { variables: ["snow_mm"] } }, ["grid", "tank"]],
  ["routing_substeps", { routing_substeps: 4 }, ["grid", "tank", "hillslope"]],
  ["methods.soil", { methods: { soil: "published" } }, ["grid"]],
  ["methods.heat_balance", { methods: { heat_balance: "two_layer" } }, ["grid", "tank", "hillslope"]],
  ["methods.ponding", { methods: { ponding: "none" } }, ["grid", "tank", "hillslope"]],
  ["methods.paddy", { methods: { paddy: "pothole" } }, ["hru"]],
  ["hillslope", { hillslope: { stages: 2 } }, ["hillslope"]],
])("%s", (key, settings, able) => {
  for (const model of MODELS) {
    const { study, warnings } = meet({ model, ...settings });
    const plain = settingOf(meet({ model }).study, key);
    if (able.includes(model)) {
      expect(warnings, model).toEqual([]);
      expect(settingOf(study, key), model).not.toEqual(plain);
    } else {
      expect(warnings, model).toEqual([expect.stringContaining(`so it runs without ${key}. Use model: `)]);
      expect(
        warnings[0]
          .split("Use model: ")[1]
          .match(new RegExp(MODELS.join("|"), "g"))
          .sort(),
      ).toEqual(able.toSorted());
      expect(settingOf(study, key), model).toEqual(plain);
    }
  }
});

test("districts need paddies that take water", () => {
  const { study, warnings } = meet({ model: "tank", irrigation, methods: { ponding: "none" } });
  expect(study.irrigation).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("runs without irrigation. Set methods.ponding to ponds")]);
});
