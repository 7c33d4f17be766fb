/** A drain from the side. */
import * as Plot from "@observablehq/plot";
import { greatest, sum } from "d3";
import type { Snapshot } from "../../model/land/aquifer/recorder.js";
import type { NodeReport, PlainReport } from "../../presentation/groundwater.js";
import { choice } from "../controls.js";
import {
  type Caption,
  figure,
  type LegendItem,
  legend,
  MAX_WIDTH,
  remark,
  scatterFrame,
  withControls,
} from "../figure.js";
import { fixed, short, timeLabel } from "../format.js";

/** A weir's profile covers this much of the drain on each side. */
const [ABOVE_WEIR_M, BELOW_WEIR_M] = [900, 300];

const when = ({ minute }: Snapshot): string => timeLabel(minute * 60_000);

/** The nodes from one down, as long as `goesOn`, and the one at which that ends. */
function pathFrom(
  nodes: readonly NodeReport[],
  first: number,
  goesOn: (node: NodeReport, alongM: number) => boolean,
): number[] {
  const path = [first];
  for (let [node, alongM] = [nodes[first], 0]; node.next >= 0 && goesOn(node, alongM); node = nodes[node.next]) {
    alongM += node.lengthM;
    path.push(node.next);
  }
  return path;
}

function profile(
  nodes: readonly NodeReport[],
  path: readonly number[],
  [earlier, later]: readonly (readonly [label: string, Snapshot])[],
  width: number,
  caption: Caption,
): HTMLElement {
  let alongM = 0;
  const rows = path.map((index) => {
    const { bedM, groundM, lengthM } = nodes[index];
    alongM += lengthM;
    return {
      distance_m: alongM - lengthM,
      ground_m: groundM,
      bed_m: bedM,
      first_level_m: bedM + earlier[1].depthM[index],
      second_level_m: bedM + later[1].depthM[index],
      water_table_m: later[1].waterTableM[index],
      first_depth_m: earlier[1].depthM[index],
      second_depth_m: later[1].depthM[index],
      first_m3s: earlier[1].flowM3s[index],
      second_m3s: later[1].flowM3s[index],
    };
  });
  type Point = (typeof rows)[number];
  const lines: (LegendItem & { level: keyof Point; depth?: keyof Point })[] = [
    { label: "Ground", colour: "var(--grey)", sign: "dash", level: "ground_m" },
    { label: "Bed", colour: "currentColor", sign: "line", level: "bed_m" },
    { label: `Water table ${later[0].toLowerCase()}`, colour: "var(--green)", sign: "dash", level: "water_table_m" },
    { label: earlier[0], colour: "var(--sky)", sign: "line", level: "first_level_m", depth: "first_depth_m" },
    { label: later[0], colour: "var(--red)", sign: "line", level: "second_level_m", depth: "second_depth_m" },
  ];
  const title = (row: Point): string =>
    `${fixed(row.distance_m)} m\n${earlier[0]}: ${short(row.first_depth_m)} m deep, ${short(row.first_m3s)} m³/s\n${later[0]}: ${short(row.second_depth_m)} m deep, ${short(row.second_m3s)} m³/s`;
  const weirs = rows.filter((_, i) => i > 0 && nodes[path[i - 1]].weir !== undefined);
  const panel = (label: string, height: number, column: "level" | "depth", tip: keyof Point): Element =>
    Plot.plot({
      ...scatterFrame(Math.min(width, MAX_WIDTH), height, label),
      x: { label: "Distance downstream (m)", labelArrow: false, ticks: width / 120 },
      y: { label, labelArrow: false, grid: true, nice: true, ticks: 5, zero: column === "depth" },
      marks: [
        Plot.ruleX(weirs, { x: "distance_m", strokeOpacity: 0.3, strokeWidth: 3 }),
        ...lines.map(({ colour, sign, [column]: y }) =>
          y
            ? Plot.line(rows, {
                x: "distance_m",
                y,
                stroke: colour,
                strokeDasharray: sign === "dash" ? "4 3" : undefined,
              })
            : null,
        ),
        Plot.tip(rows, Plot.pointerX({ x: "distance_m", y: tip, title })),
      ],
    });
  const panels = [
    panel("Height (m)", 300, "level", "second_level_m"),
    panel("Depth of water (m)", 170, "depth", "second_depth_m"),
  ];
  const text = `${caption.text} ${weirs.length > 0 ? "A grey bar marks a weir." : ""}`;
  return figure([legend(lines), ...panels], { ...caption, text }, () => rows);
}

export function stormProfile({ nodes, storm, low }: PlainReport, width: number): HTMLElement {
  if (nodes.length === 0) return remark("");
  if (!storm || !low) return remark("The profiles are left out, because they would show withheld levels.");
  const drains = [...new Set(nodes.flatMap(({ drain }) => drain ?? []))].map((id) => {
    const paths = nodes.flatMap((node, i) =>
      node.drain === id ? [pathFrom(nodes, i, ({ drain }) => drain === id)] : [],
    );
    return [id, greatest(paths, ({ length }) => length) ?? []] as const;
  });
  const carried = (path: readonly number[]): number => sum(path, (node) => storm.flowM3s[node]);
  const drain = choice("profile", "Drain", new Map(drains.toSorted((a, b) => carried(b[1]) - carried(a[1]))));
  return withControls([drain], () =>
    profile(
      nodes,
      drain.value,
      [
        ["At low flow", low],
        ["In the storm", storm],
      ],
      width,
      {
        title: "A drain in a storm",
        text: `At ${when(storm)} the most water left the drains, and at ${when(low)} the least.`,
      },
    ),
  );
}

export function weirProfile({ nodes, raised }: PlainReport, width: number): HTMLElement {
  const weirs = Object.keys(raised).map(Number);
  if (weirs.length === 0) return remark("");
  const weir = choice("raised", "Weir", new Map(weirs.map((node) => [nodes[node].weir ?? "", node])));
  return withControls([weir], () => {
    const { before, after } = raised[weir.value];
    let [first, aboveM] = [weir.value, 0];
    for (let node = first - 1; node >= 0 && aboveM < ABOVE_WEIR_M; node--)
      if (nodes[node].next === first && nodes[node].drain === nodes[first].drain)
        [first, aboveM] = [node, aboveM + nodes[node].lengthM];
    const path = pathFrom(nodes, first, (_, alongM) => alongM < aboveM + nodes[weir.value].lengthM + BELOW_WEIR_M);
    return profile(
      nodes,
      path,
      [
        ["Before it rises", before],
        ["A day later", after],
      ],
      width,
      {
        title: "A weir is raised",
        text: `It rises at ${when(before)}. Lines run straight between nodes, and the weir's own node lies just below it.`,
      },
    );
  });
}
