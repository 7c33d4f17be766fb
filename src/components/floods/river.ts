import { XE_BANG_FAI } from "../../presentation/claims.js";
import type { PointReport } from "../../presentation/study.js";
import { periodChoice } from "../controls.js";
import { within } from "../data.js";
import { figure, remark, tableFigure, withControls } from "../figure.js";
import { fixed, short, timeLabel } from "../format.js";
import { type FlowRow, frameOf, hydrograph, OBSERVED_LINE, type RainRow, SIMULATED_LINE } from "../hydrograph.js";
import { type Trace, timePanel } from "../panels.js";
import { type FloodChapter, labelOf, largestFlood, type PointRow, pointChoice } from "./chapter.js";

/** At each flood point, with the record of a gauge that stands there, and at the other gauges. */
export function floodHydrograph(
  chapter: FloodChapter,
  { flow, unflooded, rain }: { flow: readonly FlowRow[]; unflooded: readonly FlowRow[]; rain: readonly RainRow[] },
  width: number,
): HTMLElement {
  const { summary, report, series, events } = chapter;
  const observed = new Map(flow.map((row) => [`${row.gauge} ${row.time}`, row.observed_m3s]));
  const places = report.points.map(
    (point): PointReport => ({ ...point, kind: "flood point", id: `flood point ${point.id}`, movedM: 0 }),
  );
  const rows: FlowRow[] = [
    ...series.map((row) => ({
      gauge: `flood point ${row.point}`,
      time: row.time,
      simulated_m3s: row.outflow_m3s,
      observed_m3s:
        observed.get(`${report.points.find(({ id }) => id === row.point)?.gauge} ${row.time}`) ?? Number.NaN,
      other_m3s: row.unflooded_m3s,
      capacity_m3s: Math.max(0, row.capacity_m3s),
    })),
    ...flow.map((row, i) => ({ ...row, other_m3s: unflooded[i].simulated_m3s })),
  ];
  const damped = events.toSorted(
    (a, b) => b.peak_inflow_m3s - b.peak_outflow_m3s - (a.peak_inflow_m3s - a.peak_outflow_m3s),
  )[0];
  const gauges = [...places, ...summary.gauges.filter(({ id }) => !report.points.some(({ gauge }) => gauge === id))];
  return hydrograph({
    summary: { ...summary, gauges },
    flow: rows,
    rain,
    width,
    gauge:
      places[
        Math.max(
          0,
          report.points.findIndex(({ id }) => id === damped?.point),
        )
      ],
    period: damped?.start.slice(0, 4),
    lines: [
      OBSERVED_LINE,
      { column: "capacity_m3s", label: "Capacity", colour: "var(--grey)" },
      { column: "other_m3s", label: "Without inundation", colour: "var(--green)" },
      { ...SIMULATED_LINE, label: "With inundation" },
    ],
    caption: {
      title: "Flow with and without inundation",
      text: `A high main river lowers the capacity, and backflow is negative. At Mahaxay in 2005 the thesis's peak came to ${fixed(XE_BANG_FAI.mahaxayPeak.simulatedM3s)} m³/s against ${fixed(XE_BANG_FAI.mahaxayPeak.observedM3s)} observed.`,
      answers: "Yoshida's Figs. 5.7 to 5.11",
    },
  });
}

export function floodThroughTime(chapter: FloodChapter, width: number): HTMLElement {
  const point = pointChoice("flooded area", chapter);
  const period = periodChoice("flooded area", chapter.summary, largestFlood(chapter.events)?.start.slice(0, 4));
  return withControls([point, period], () => {
    const { id } = point.value;
    const rows = within(
      chapter.series.filter((row) => row.point === id),
      period.value,
    );
    const { crest_m, ground_m } = chapter.sections.find((row) => row.point === id) ?? chapter.sections[0];
    const frame = frameOf(period.value, width);
    const main: Trace<PointRow>[] = rows.some((row) => Number.isFinite(row.main_river_m))
      ? [{ label: "Main river", colour: "var(--green)", value: (row) => row.main_river_m }]
      : [];
    const panels = [
      timePanel(rows, frame, {
        label: "Flooded area (km²)",
        height: 220,
        traces: [{ label: "Under water", colour: "var(--blue)", value: (row) => row.area_km2, sign: "area" }],
      }),
      timePanel(rows, frame, {
        label: "Level (m)",
        height: 240,
        y: { nice: true },
        traces: [
          { label: "At the point", colour: "var(--red)", value: (row) => row.level_m },
          ...main,
          { label: "Crest", colour: "var(--theme-foreground)", value: () => crest_m, sign: "dash" },
          { label: "Lowest ground", colour: "var(--orange)", value: () => ground_m, sign: "dash" },
        ],
      }),
    ];
    const text = `${labelOf(chapter, id)}. A flood starts at the crest, and ends at the lowest ground. In 2008 the thesis's lowest plain was flooded from June to October, over up to ${XE_BANG_FAI.widest.km2} km².`;
    return figure(panels.flat(), { title: "Flooded area through time", text, answers: "Yoshida's Fig. 5.12" }, () =>
      rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
    );
  });
}

export function floodTable(chapter: FloodChapter): HTMLElement {
  if (chapter.events.length === 0) return remark("");
  return tableFigure(
    chapter.events,
    [
      { heading: "Point", value: ({ point }) => labelOf(chapter, point) },
      { heading: "Start", value: ({ start }) => start.replace("T", " ") },
      { heading: "Days", value: (row) => row.days, format: short },
      { heading: "Level (m)", value: (row) => row.peak_level_m, format: (m) => fixed(m, 2) },
      { heading: "Area (km²)", value: (row) => row.peak_area_km2, format: short },
      { heading: "Peak in (m³/s)", value: (row) => row.peak_inflow_m3s, format: short },
      { heading: "Peak out (m³/s)", value: (row) => row.peak_outflow_m3s, format: short },
    ],
    {
      title: "The floods",
      text: "A plain that a main river has filled can release more than it gets, once that river falls.",
    },
  );
}
