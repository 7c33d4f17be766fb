import { periodChoice } from "../controls.js";
import { type Files, within } from "../data.js";
import { figure, remark, tableFigure, withControls, withFetchingControls } from "../figure.js";
import { capitalised, counted, fixed, rangeLabel, short, timeLabel } from "../format.js";
import { frameOf, logAxis } from "../hydrograph.js";
import { type Trace, timePanel, trace } from "../panels.js";
import { metricColumns } from "../scores.js";
import {
  type Chapter,
  driestSeason,
  facilityChoice,
  mainDistrict,
  rowsOf,
  seasonChoice,
  type TimedRow,
} from "./chapter.js";

export const INK = "var(--theme-foreground)";

const RELEASES = [
  trace("Maintenance", "maintenance_m3s", "var(--pink)", "area"),
  trace("Municipal", "municipal_m3s", "var(--grey)", "area"),
  trace("Hydropower", "power_m3s", "var(--orange)", "area"),
  trace("Irrigation", "irrigation_m3s", "var(--green)", "area"),
  trace("By its rule or record", "scheduled_m3s", "#6a3d9a", "area"),
  trace("Spill", "spill_m3s", "var(--sky)", "area"),
];

export function dated(rows: readonly TimedRow[]): () => Record<string, string | number>[] {
  return () => rows.map((row) => ({ ...row, time: timeLabel(row.time) }));
}

export function reservoirOperation(
  { summary, report }: Chapter,
  files: Files,
  width: number,
): Promise<HTMLElement> | string {
  const { reservoirs } = report;
  if (reservoirs.length === 0) return "This study has no reservoir.";
  const main = report.weirs.find(({ district }) => district === mainDistrict(report)?.id);
  const first = reservoirs.find(({ serves }) => serves === main?.id);
  const controls = [
    facilityChoice("operation", "Reservoir", reservoirs, first),
    periodChoice("operation", summary, driestSeason(report)),
  ] as const;
  return withFetchingControls(controls, async () => {
    const [reservoir, dates] = [controls[0].value, controls[1].value];
    const rows = await rowsOf(files, "reservoirs", reservoirs.indexOf(reservoir), dates);
    const frame = frameOf(dates, width);
    const observed = (label: string, column: string, colour: string, scale = 1): Trace<TimedRow>[] =>
      rows.some((row) => row[column] >= 0) ? [trace(label, column, colour, "line", scale)] : [];
    const panels = [
      ...timePanel(rows, frame, {
        label: "Storage (million m³)",
        traces: [
          trace("Stored", "storage_m3", "var(--blue)", "line", 1e-6),
          trace("Upper limit", "upper_m3", "var(--grey)", "dash", 1e-6),
          ...observed("Observed", "observed_storage_m3", INK, 1e-6),
        ],
      }),
      ...(rows.some((row) => Number.isFinite(row.level_m ?? Number.NaN))
        ? timePanel(rows, frame, {
            label: "Level (m)",
            y: { nice: true },
            traces: [trace("Level", "level_m", "var(--blue)")],
          })
        : []),
      ...timePanel(rows, frame, {
        label: "Flow (m³/s)",
        height: 220,
        traces: [
          trace("Inflow", "inflow_m3s", "var(--blue)"),
          ...observed("Observed inflow", "observed_inflow_m3s", INK),
          ...observed("Observed release", "observed_release_m3s", "var(--red)"),
          ...RELEASES.filter(({ value }) => rows.some((row) => value(row) > 0)),
        ],
      }),
    ];
    const text = `${reservoir.name}, ${rangeLabel(dates)}. The releases are stacked.`;
    return figure(
      panels,
      { title: "Reservoir operation", text, answers: "Yoshida's Figs. 3.10 and 3.11" },
      dated(rows),
    );
  });
}

export function weirFlow(chapter: Chapter, files: Files, width: number): Promise<HTMLElement> | string {
  const { weirs, reservoirs } = chapter.report;
  const inside = weirs.filter(({ areaKm2 }) => areaKm2);
  if (inside.length === 0) return "";
  const main = inside.find(({ district }) => district === mainDistrict(chapter.report)?.id);
  const controls = [
    facilityChoice("weir", "Weir", inside, main),
    seasonChoice("weir", chapter, driestSeason(chapter.report)),
  ] as const;
  return withFetchingControls(controls, async () => {
    const [weir, dates] = [controls[0].value, controls[1].value];
    const rows = await rowsOf(files, "weirs", weirs.indexOf(weir), dates);
    const traces = [
      ...(reservoirs.length > 0 ? [trace("River without reservoirs", "unregulated_m3s", "var(--green)")] : []),
      trace("River", "river_m3s", "var(--red)"),
      trace("Intake", "intake_m3s", INK, "dash"),
      ...[
        trace("Allowed by capacity and right", "allowed_m3s", "var(--grey)", "dash"),
        trace("Left for senior weirs", "yielded_m3s", "var(--orange)"),
        trace("Recorded intake", "observed_intake_m3s", "var(--blue)", "dot"),
      ].filter(({ value }) => rows.some((row) => value(row) > 0)),
    ];
    const y = logAxis(traces.flatMap(({ value }) => rows.map(value)));
    const lag = " A reservoir goes by yesterday's flow, so a falling river leaves the weir a little short.";
    const isLate = chapter.report.releases === "next_day" && reservoirs.some(({ serves }) => serves === weir.id);
    const text = `${weir.name}, ${rangeLabel(dates)}.${isLate ? lag : ""}`;
    return figure(
      timePanel(rows, frameOf(dates, width), { label: "Flow at the weir (m³/s)", traces, height: 280, y }),
      { title: "The river at a weir", text, answers: "Yoshida's Fig. 3.11" },
      dated(rows),
    );
  });
}

export function pondOperation({ summary, report }: Chapter, rows: readonly TimedRow[], width: number): HTMLElement {
  const { ponds } = report;
  if (!ponds) return remark("");
  const control = periodChoice("ponds", summary, driestSeason(report));
  return withControls([control], () => {
    const shown = within(rows, control.value);
    const frame = frameOf(control.value, width);
    const panels = [
      ...timePanel(shown, frame, {
        label: "Storage (% of capacity)",
        traces: [trace("Stored", "storage_m3", "var(--blue)", "line", 100 / ponds.capacityM3)],
      }),
      ...timePanel(shown, frame, {
        label: "Flow (m³/s)",
        traces: [
          trace("Caught", "inflow_m3s", "var(--blue)"),
          trace("Given to paddies", "supply_m3s", "var(--green)", "area"),
        ],
      }),
    ];
    const text = `${counted(ponds.count, "pond")} together, ${rangeLabel(control.value)}. They hold ${short(ponds.capacityM3 / 1e6)} million m³ and serve ${fixed(ponds.servedHa)} ha. Single ponds may be empty while others are full.`;
    return figure(panels, { title: "Farm ponds", text }, dated(shown));
  });
}

export function operationScoreTable({ report }: Chapter): HTMLElement {
  const { operationScores: scores, reservoirs, weirs } = report;
  type Row = (typeof scores)[number];
  const rows = scores.filter(({ metric }) => metric === "nse");
  if (rows.length === 0) return remark("");
  const scoreOf = ({ facility, record, period }: Row, name: string): number =>
    scores.find(
      (row) => row.facility === facility && row.record === record && row.period === period && row.metric === name,
    )?.value ?? Number.NaN;
  const nameOf = ({ facility, record }: Row): string | undefined =>
    (record === "intake" ? weirs : reservoirs).find(({ id }) => id === facility)?.name;
  return tableFigure(
    rows,
    [
      { heading: "Facility", value: nameOf },
      { heading: "Record", value: ({ record, imposed }) => capitalised(record) + (imposed ? " (imposed)" : "") },
      { heading: "Period", value: ({ period }) => capitalised(period) },
      ...metricColumns<Row>(scoreOf, ["nse", "kge", "pbias"]),
    ],
    {
      title: "The fit to records of operation",
      text: "PBIAS is positive when the model is too low. Where a record is imposed, the run follows it, and the fit is no evidence.",
    },
  );
}
