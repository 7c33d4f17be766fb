import * as Plot from "@observablehq/plot";
import { quantileSorted, range } from "d3";
import type { Summary } from "../presentation/study.js";
import { gaugeChoice, periodChoice } from "./controls.js";
import { within } from "./data.js";
import { figure, legend, PLOT_STYLE, remark, withControls } from "./figure.js";
import { rangeLabel, short } from "./format.js";
import { type FlowRow, logAxis, OBSERVED_LINE, SIMULATED_LINE } from "./hydrograph.js";

const LINES = [OBSERVED_LINE, SIMULATED_LINE];

/** All of a flow-duration chart but its time axis and its marks. */
export function durationFrame(width: number, flowsM3s: number[]): Plot.PlotOptions {
  return {
    width: Math.min(width, 720),
    height: 340,
    marginLeft: 50,
    marginTop: 26,
    marginBottom: 40,
    style: PLOT_STYLE,
    ariaLabel: "Flow-duration curves",
    y: { ...logAxis(flowsM3s), grid: true, label: "Discharge (m³/s)", labelArrow: false },
  };
}

/** Both curves come from the same days: those with an observation. */
export function flowDuration(summary: Summary, flow: readonly FlowRow[], width: number): HTMLElement {
  if (summary.withheld.includes("flow"))
    return remark("The flow-duration curves need the observed flow, which is left out.");
  const controls = [
    gaugeChoice("duration", summary),
    periodChoice("duration", summary, summary.validation ? "Validation" : "Whole run"),
  ] as const;
  return withControls(controls, () => {
    const [gauge, dates] = [controls[0].value, controls[1].value];
    const rows = within(flow, dates).filter((row) => row.gauge === gauge.id && row.observed_m3s >= 0);
    const [observed, simulated] = LINES.map(({ column }) => rows.map((row) => row[column] ?? 0).sort((a, b) => a - b));
    const curve = range(rows.length > 0 ? 401 : 0).map((i) => ({
      exceeded_pct: i / 4,
      observed_m3s: quantileSorted(observed, 1 - i / 400),
      simulated_m3s: quantileSorted(simulated, 1 - i / 400),
    }));
    const plot = Plot.plot({
      ...durationFrame(width, [...observed, ...simulated]),
      x: { domain: [0, 100], label: "Time that the flow is exceeded (%)", labelArrow: false },
      marks: [
        ...LINES.map(({ column, colour }) =>
          Plot.lineY(curve, { x: "exceeded_pct", y: column, stroke: colour, strokeWidth: 1.8 }),
        ),
        Plot.tip(
          curve,
          Plot.pointerX({
            x: "exceeded_pct",
            y: "observed_m3s",
            title: (point) =>
              `Exceeded ${point.exceeded_pct} % of the time\nObserved ${short(point.observed_m3s)} m³/s\nSimulated ${short(point.simulated_m3s)} m³/s`,
          }),
        ),
      ],
    });
    const text = `${gauge.name}, ${rangeLabel(dates)}, ${rows.length > 0 ? "on the days that have an observation" : "which has no observation"}.`;
    return figure(
      [legend(LINES.map((line) => ({ ...line, sign: "line" }))), plot],
      { title: "Flow-duration curves", text },
      () => curve,
    );
  });
}
