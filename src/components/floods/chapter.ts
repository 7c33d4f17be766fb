import { greatest } from "d3";
import { XE_BANG_FAI } from "../../presentation/claims.js";
import type { FloodReport } from "../../presentation/floods.js";
import type { MapShapes, Summary } from "../../presentation/study.js";
import { type Control, choice } from "../controls.js";
import type { Row } from "../data.js";
import { finding } from "../figure.js";
import { counted, fixed, short } from "../format.js";

export type Point = FloodReport["points"][number];
export type PointRow = Row & { point: string; time: number };
export type FloodEvent = Row & Record<"point" | "start" | "end", string>;
export type ExtentRow = Row & Record<"extent" | "date" | "point", string>;

/** What the flood page's figures share. */
export interface FloodChapter {
  summary: Summary;
  shapes: MapShapes;
  report: FloodReport;
  /** The tables `flood` and `flood_flow` side by side, with `unflooded_m3s`. */
  series: readonly PointRow[];
  sections: readonly (Row & { point: string })[];
  events: readonly FloodEvent[];
  extents: readonly ExtentRow[];
}

export function largestFlood(events: readonly FloodEvent[]): FloodEvent | undefined {
  return greatest(events, (event) => event.peak_area_km2);
}

export function labelOf({ report: { points } }: FloodChapter, id: string): string {
  const name = points.find((point) => point.id === id)?.name ?? id;
  return points.filter((point) => point.name === name).length > 1 ? `${name} (${id})` : name;
}

export function pointChoice(scope: string, chapter: FloodChapter): Control<Point> {
  const largest = largestFlood(chapter.events);
  const options = new Map(chapter.report.points.map((point) => [labelOf(chapter, point.id), point]));
  return choice(scope, "Flood point", options, largest && labelOf(chapter, largest.point));
}

export function eventChoice(scope: string, chapter: FloodChapter): Control<FloodEvent> {
  const label = (event: FloodEvent): string =>
    `${labelOf(chapter, event.point)}, from ${event.start.replace("T", " ")}`;
  const largest = largestFlood(chapter.events);
  return choice(
    scope,
    "Flood",
    new Map(chapter.events.map((event) => [label(event), event])),
    largest && label(largest),
  );
}

export function stepsOf({ series }: FloodChapter, { point, start, end }: FloodEvent): PointRow[] {
  const [first, last] = [start, end].map((stamp) => Date.parse(stamp.includes("T") ? `${stamp}Z` : stamp));
  return series.filter((row) => row.point === point && row.time >= first && row.time <= last);
}

export function floodFinding(chapter: FloodChapter): HTMLElement {
  const { events, extents, report } = chapter;
  const largest = largestFlood(events);
  const damped = greatest(events, (event) => event.peak_inflow_m3s - event.peak_outflow_m3s);
  const seen = greatest(extents, (row) => row.observed_km2);
  return finding(
    largest
      ? `There are ${counted(events.length, "flood")} at ${counted(report.points.length, "point")}. The widest covers ${short(largest.peak_area_km2)} km² at ${labelOf(chapter, largest.point)}, and lasts ${short(largest.days)} days from ${largest.start.slice(0, 10)}.`
      : "The river stays within its capacity at every flood point.",
    damped &&
      damped.peak_inflow_m3s > damped.peak_outflow_m3s &&
      `The plain at ${labelOf(chapter, damped.point)} cuts a peak of ${short(damped.peak_inflow_m3s)} m³/s to ${short(damped.peak_outflow_m3s)}.`,
    seen &&
      `On ${seen.date} the model has ${short(seen.simulated_km2)} km² under water where the image has ${short(seen.observed_km2)}, with a critical success index of ${fixed(seen.csi, 2)}. The thesis had ${XE_BANG_FAI.image.simulatedKm2} km² against ${XE_BANG_FAI.image.observedKm2}.`,
  );
}
