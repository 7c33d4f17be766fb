/** Each search runs a model about a thousand times, to find the values that made a synthetic record. */
import { describe, expect, test } from "vitest";
import { resolveAxes } from "../../model/analysis/calibration/axes.js";
import { calibrate } from "../../model/analysis/calibration/calibrate.js";
import { createEvaluator } from "../../model/analysis/calibration/problem.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { chain, seasonalWeather, setupOf } from "../support/basins.js";
import { prepareUnits } from "../support/hru.js";

const BYPASS = { soil: "bypass" };

test.each(["cma-es", "sce-ua"])(
  "in a twin test, %s recovers the parameters that made the flow within 1 %%",
  async (method) => {
    const truth = {
      k_sl_mm_kd: 3.2,
      baseflow_decay_mm: 45,
      saturated_share: 0.4,
      precipitation_factor: 1.15,
      runoff_delay_d: 0.7,
    };
    const setup = setupOf(chain(2, { elevationM: [700, 200] }), 730, seasonalWeather(4));
    const base = resolveParameters();
    const axes = resolveAxes(Object.fromEntries(Object.keys(truth).map((name) => [name, true])), base, BYPASS);
    const targets = [{ record: "flow", observed: simulate(setup, { ...base, ...truth }).dischargeM3s[0], weight: 1 }];
    const problem = { setup, scored: setup.period, targets, objective: { nse: 1, nse_sqrt: 1 }, base, axes };
    const evaluate = createEvaluator(problem);
    const { values } = await calibrate(problem, { method, runs: 900, seed: 1, priorWeight: 0 }, (points) =>
      points.map(evaluate),
    );
    for (const [name, value] of Object.entries(truth))
      expect(Math.abs(values[name] / value - 1), name).toBeLessThan(0.01);
  },
);

describe("a twin test of the HRU model", () => {
  /** Fits `names`, or the automatic choice, to records that the model made with `truth`. */
  async function recover(truth, settings) {
    const prepared = await prepareUnits({ hru: { deliveries: "canal.csv" }, calibration: settings });
    const { dischargeM3s, sedimentT } = simulate(prepared.setup, { ...prepared.parameters, ...truth });
    const gauges = [{ ...prepared.gauges[0], observedM3s: dischargeM3s[0], observedSedimentT: sedimentT[0] }];
    const { problem, search } = planCalibration({ ...prepared, gauges }, {}, () => {});
    const evaluate = createEvaluator(problem);
    return (await calibrate(problem, search, (points) => points.map(evaluate))).values;
  }

  test.each([5, 20])(
    "recovers a potential percolation of %d mm/d within 2, among all the automatic parameters",
    async (mm) => {
      const truth = { potential_percolation_mm_d: mm, recharge_delay_d: 60, curve_number_factor: 0.9 };
      const fitted = await recover(truth, { runs: 1200 });
      expect(Object.keys(fitted).length).toBeGreaterThan(12);
      expect(Math.abs(fitted.potential_percolation_mm_d - mm)).toBeLessThan(2);
    },
  );

  test("recovers the paddy module's three sediment parameters from the load", async () => {
    const truth = { overflow_load_coefficient: 0.1, overflow_load_exponent: 1.5, puddling_t_ha: 0.3 };
    const parameters = { "overflow_load_*": true, puddling_t_ha: true };
    const fitted = await recover(truth, { against: "sediment", parameters, runs: 900 });
    for (const [name, value] of Object.entries(truth)) expect(fitted[name] / value, name).toBeCloseTo(1, 1);
  });
});
