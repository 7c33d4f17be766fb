import { join } from "node:path";
import { expect } from "vitest";
import { readCsv, shared, sharedTest } from "../support/shared.js";
import { scratch, suiden } from "../support/studies.js";

sharedTest(
  "Hapcheon, which has no DEM, closes its balance, and a short calibration fits its unseen years",
  async () => {
    const out = join(scratch(), "out");
    const { code, stderr } = await suiden(["calibrate", shared("dams/hapcheon"), "--out", out, "--runs", "200"]);
    expect(code, stderr).toBe(0);
    const nse = readCsv(join(out, "scores.csv")).find((row) => row.period === "validation" && row.metric === "nse");
    expect(nse.value).toBeGreaterThan(0.85);
    const residualsMm = readCsv(join(out, "balance.csv")).map((year) => Math.abs(year.residual_mm));
    expect(residualsMm).toHaveLength(22);
    expect(Math.max(...residualsMm)).toBeLessThan(1e-6);
  },
);
