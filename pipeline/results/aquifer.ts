import { MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Run } from "../run.js";
import { columnsOf, concatenate, type ResultTable, Stamps } from "./table.js";
import { stampsOf } from "./tables.js";

export function aquiferTables({ prepared: { setup }, plain }: Run): Record<string, ResultTable> {
  if (!setup.aquifer || !plain) return {};
  const { nodes } = setup.aquifer;
  const { text, number, whole } = columnsOf(nodes);
  const cells = Int32Array.from(setup.cells.areaM2.keys());
  const drains: ResultTable = {
    node: Int32Array.from(nodes.keys()),
    next_node: whole(({ reach }) => reach?.next ?? -1),
    drain: text(({ reach }) => reach?.drain ?? ""),
    cell: whole(({ host }) => host),
    lon: number(({ position }) => position[0]),
    lat: number(({ position }) => position[1]),
    ground_m: number(({ groundM }) => groundM),
    bed_m: number(({ bedM }) => bedM),
    length_m: number(({ reach }) => reach?.lengthM),
    width_m: number(({ reach }) => reach?.widthM),
    lined: whole(({ reach }) => Number(reach?.lined ?? false)),
    weir: text(({ reach }) => reach?.weir?.id ?? ""),
    mean_m3s: plain.nodes.meanM3s,
    peak_m3s: plain.nodes.peakM3s,
    mean_depth_m: plain.nodes.meanDepthM,
    gained_m3s: plain.nodes.gainedM3s,
    lost_m3s: plain.nodes.lostM3s,
    dry_share: plain.nodes.dryShare,
  };
  return {
    ...(nodes.length > 0 && { drains }),
    plain: { time: stampsOf({ period: setup.period, stepMinutes: MINUTES_PER_DAY }), ...plain.days },
    water_table: {
      time: new Stamps(
        concatenate(plain.maps.map(({ midnight }) => new Float64Array(cells.length).fill(midnight))),
        MINUTES_PER_DAY,
      ),
      cell: Int32Array.from({ length: plain.maps.length * cells.length }, (_, row) => row % cells.length),
      water_table_m: concatenate(plain.maps.map(({ waterTableM }) => waterTableM)),
    },
  };
}
