import { SIMULATED } from "../../model/basin/simulated.js";
import { TANK_FLUXES } from "../../model/land/tank/variables.js";
import type { ColdReport } from "../../presentation/cold-regions.js";
import type { Summary } from "../../presentation/study.js";
import { periodChoice } from "../controls.js";
import { type Row, within } from "../data.js";
import { figure, remark, withControls } from "../figure.js";
import { timeLabel } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { timePanel } from "../panels.js";
import type { Rivals } from "../rivals.js";

const TANK_COLOURS = ["var(--red)", "var(--orange)", "var(--green)", "var(--blue)"];

export function heatBalances({ methods }: Summary, { otherScores }: ColdReport): Rivals {
  const [own, other] =
    methods.heat_balance === "two_layer" ? ["Two layers", "Single layer"] : ["Single layer", "Two layers"];
  return { own, other, otherScores, subject: "Heat balance" };
}

export function tankRunoff(summary: Summary, basin: readonly (Row & { time: number })[], width: number): HTMLElement {
  if (summary.model !== "tank") return remark("");
  const period = periodChoice("tanks", summary);
  const names = Object.keys(TANK_FLUXES);
  return withControls([period], () => {
    const rows = within(basin, period.value);
    const traces = names.map((name, level) => ({
      label: SIMULATED[name].label,
      colour: TANK_COLOURS[level],
      value: (row: Row) => row[name],
      sign: "area" as const,
    }));
    const label = `Runoff (mm/${summary.stepMinutes === 1440 ? "d" : "step"})`;
    const panel = timePanel(rows, frameOf(period.value, width), { label, height: 260, traces: traces.reverse() });
    const text = "Means over the basin, before the channels route them.";
    return figure(panel, { title: "Runoff by tank", text, answers: "Usutani's Fig. 9" }, () =>
      rows.map((row) => ({ time: timeLabel(row.time), ...Object.fromEntries(names.map((name) => [name, row[name]])) })),
    );
  });
}
