import * as Plot from "@observablehq/plot";
import { spreadOf } from "../../model/analysis/scenario/cases.js";
import { legend, PLOT_STYLE } from "../figure.js";

export interface Strip {
  label: string;
  /** One for each member. */
  values: number[];
  baseline?: number;
}

const [WIDEST, ROW_PX] = [720, 46];
/** Below this width, a label needs the room that its range would take. */
const NARROW_PX = 480;
/** Plot measures a text's room in ems, and takes letters for narrower than some fonts have them. */
const [EM_PX, DIGIT_PX] = [14, 7.5];

/** A row for each strip, with its label above it, so that long names fit a phone. */
export function stripChart(
  strips: readonly Strip[],
  { axis, width, format }: { axis: string; width: number; format(value: number): string },
): Element[] {
  const rows = strips.map((strip, row) => ({ ...strip, ...spreadOf(strip.values), row }));
  const dots = rows.flatMap(({ values, row }) => values.map((value) => ({ value, row })));
  const figures = ({ lowest, median, highest }: (typeof rows)[number]): string => {
    if (Number.isNaN(median)) return "none";
    return width < NARROW_PX || format(lowest) === format(highest)
      ? format(median)
      : `${format(median)} (${format(lowest)} to ${format(highest)})`;
  };
  const drawnWidth = Math.min(width, WIDEST);
  const figurePx = 30 + DIGIT_PX * Math.max(0, ...rows.map((row) => figures(row).length));
  const above = { y: "row", dy: -15 };
  const hasBaseline = rows.some(({ baseline }) => baseline !== undefined);
  const isFlat = rows.every(({ lowest, highest, baseline }) => !lowest && !highest && !baseline);
  const plot = Plot.plot({
    width: drawnWidth,
    height: 56 + ROW_PX * rows.length,
    marginTop: 10,
    marginBottom: 44,
    marginLeft: 12,
    marginRight: 12,
    style: PLOT_STYLE,
    ariaLabel: axis,
    x: {
      label: axis,
      labelArrow: false,
      labelAnchor: "center",
      nice: true,
      zero: true,
      inset: 8,
      ticks: drawnWidth / 90,
      domain: isFlat ? [hasBaseline ? 0 : -1, 1] : undefined,
    },
    y: { type: "point", axis: null, domain: rows.map(({ row }) => row) },
    marks: [
      Plot.ruleY(rows, { y: "row", strokeOpacity: 0.2 }),
      Plot.vector(rows, {
        y: "row",
        x: 0,
        shape: "spike",
        r: 0,
        length: 14,
        anchor: "middle",
        strokeWidth: 1,
        fill: "none",
      }),
      Plot.ruleY(rows, {
        y: "row",
        x1: "lowest",
        x2: "highest",
        stroke: "var(--blue)",
        strokeWidth: 10,
        strokeOpacity: 0.25,
      }),
      Plot.dot(rows, { y: "row", x: (row) => row.baseline, r: 5.5 }),
      Plot.dot(dots, { y: "row", x: "value", r: 2.5, fill: "var(--blue)" }),
      Plot.dot(rows, { y: "row", x: "median", r: 4.5, symbol: "diamond2", fill: "var(--red)" }),
      Plot.text(rows, {
        ...above,
        text: "label",
        title: "label",
        frameAnchor: "left",
        lineWidth: Math.max(1, (drawnWidth - figurePx) / EM_PX),
        textOverflow: "ellipsis-middle",
      }),
      Plot.text(rows, { ...above, text: figures, frameAnchor: "right" }),
    ],
  });
  const hasSpread = rows.some(({ values }) => values.length > 1);
  const key = legend([
    ...(hasBaseline ? [{ label: "Baseline", colour: "var(--theme-foreground)", sign: "ring" as const }] : []),
    { label: hasSpread ? "Median" : "Scenario", colour: "var(--red)", sign: "diamond" },
    ...(hasSpread ? [{ label: "Each member", colour: "var(--blue)", sign: "dot" as const }] : []),
  ]);
  return [key, plot];
}
