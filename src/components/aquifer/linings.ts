/** The drains' exchange with the aquifer, and what lining them would change. */
import type { Lining, PlainReport } from "../../presentation/groundwater.js";
import type { Summary } from "../../presentation/study.js";
import { periodChoice } from "../controls.js";
import { type Row, within } from "../data.js";
import { figure, finding, MAX_WIDTH, PLOT_STYLE, remark, tableFigure, withControls } from "../figure.js";
import { fixed, short } from "../format.js";
import { timePanel, trace } from "../panels.js";

const STYLES: Record<Lining, { label: string; colour: string; sign: "line" | "dash" }> = {
  lined: { label: "All lined", colour: "var(--red)", sign: "line" },
  unlined: { label: "None lined", colour: "var(--sky)", sign: "line" },
  own: { label: "As in the study", colour: "currentColor", sign: "dash" },
};

export function plainFinding({ linings: [own, lined, unlined], nodes }: PlainReport): HTMLElement {
  const riseM = unlined.water_table_depth_m - lined.water_table_depth_m;
  return finding(
    `The water table lies ${fixed(own.water_table_depth_m, 1)} m below the ground on average.`,
    nodes.length > 0 &&
      `The drains gain ${short(own.gained_m3s)} m³/s from it and lose ${short(own.lost_m3s)} m³/s to it, and ${short(own.outflow_m3s)} m³/s leave them.`,
    nodes.length > 0 &&
      `With every drain lined it stands ${fixed(Math.abs(riseM), 2)} m ${riseM < 0 ? "lower" : "higher"} than with none.`,
  );
}

export function liningPanels(
  summary: Summary,
  { nodes }: PlainReport,
  days: readonly (Row & { time: number })[],
  width: number,
): HTMLElement {
  const period = periodChoice("linings", summary);
  const frame = {
    width: Math.min(width, MAX_WIDTH),
    marginLeft: 50,
    style: PLOT_STYLE,
    x: { type: "utc", label: null, ticks: width / 110 },
  } as const;
  const compared = (column: string): ReturnType<typeof trace>[] =>
    Object.entries(STYLES)
      .filter(([lining]) => nodes.length > 0 || lining === "own")
      .map(([lining, { label, colour, sign }]) => trace(label, `${lining}_${column}`, colour, sign));
  const panels = [
    { label: "Mean depth to water (m)", traces: compared("water_table_depth_m"), y: { reverse: true, nice: true } },
    { label: "Leaving the drains (m³/s)", traces: compared("outflow_m3s") },
    {
      label: "The study's exchange with the aquifer (m³/s)",
      traces: [
        trace("Gained by drains", "own_gained_m3s", "var(--green)"),
        trace("Lost by drains", "own_lost_m3s", "var(--red)"),
      ],
    },
  ].slice(0, nodes.length > 0 ? undefined : 1);
  return withControls([period], () => {
    const rows = within(days, period.value);
    return figure(
      panels.flatMap((panel) => timePanel(rows, frame, panel)),
      {
        title: "Lined against unlined",
        text: "Daily means. All else is the same in the runs, the drains' roughness included.",
      },
      () => rows,
    );
  });
}

export function liningTable({ linings, nodes }: PlainReport): HTMLElement {
  if (nodes.length === 0) return remark("");
  const format = (value: number): string => fixed(value, 3);
  return tableFigure(
    linings,
    [
      { heading: "Drains", value: ({ lining }) => STYLES[lining].label },
      { heading: "Gained (m³/s)", value: (run) => run.gained_m3s, format },
      { heading: "Lost (m³/s)", value: (run) => run.lost_m3s, format },
      { heading: "Leaving them (m³/s)", value: (run) => run.outflow_m3s, format },
      { heading: "Depth to water (m)", value: (run) => run.water_table_depth_m, format },
    ],
    {
      title: "What lining changes",
      text: "Means over the run. Groundwater that cannot enter a lined drain may still seep out at the ground, and run into it from there.",
    },
  );
}
