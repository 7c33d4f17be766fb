import { column, days, number, several, table, text, whole } from "../results/columns.js";
import { dayStamps } from "../results/table.js";
import type { AquiferRun } from "./plain.js";

export const AQUIFER_TABLES = {
  drains: table(
    {
      meaning: "Each node of the drains, with the reach below it",
      when: (run: AquiferRun) => run.prepared.setup.aquifer?.nodes.length,
      from: ({ prepared: { setup }, plain }: AquiferRun) =>
        setup.aquifer && plain && { ...plain.nodes, rows: setup.aquifer.nodes },
    },
    {
      node: whole((_, node) => node, "Its number, from upstream"),
      next_node: whole(({ reach }) => reach?.next ?? -1, "The node below, or -1 at an outlet"),
      drain: text(({ reach }) => reach?.drain ?? "", "The drain's id"),
      cell: whole(({ host }) => host, "The triangle in whose row of cells the node's values stand"),
      lon: number(({ position }) => position[0]),
      lat: number(({ position }) => position[1]),
      ground_m: number(({ groundM }) => groundM, "The ground's height"),
      bed_m: number(({ bedM }) => bedM, "The bed's height"),
      length_m: number(({ reach }) => reach?.lengthM, "Of the reach"),
      width_m: number(({ reach }) => reach?.widthM, "Of its bed"),
      lined: whole(({ reach }) => Number(reach?.lined ?? false), "1 if it is lined"),
      weir: text(({ reach }) => reach?.weir?.id ?? "", "The weir at its end"),
      mean_m3s: column((all) => all.meanM3s, "Mean flow"),
      peak_m3s: column((all) => all.peakM3s, "The largest mean of a step"),
      mean_depth_m: column((all) => all.meanDepthM, "Of the water"),
      gained_m3s: column((all) => all.gainedM3s, "Mean gain from the aquifer"),
      lost_m3s: column((all) => all.lostM3s, "Mean loss to the aquifer"),
      dry_share: column((all) => all.dryShare, "Of the time, with under 5 mm of water"),
    },
  ),
  plain: table(
    {
      meaning: "The whole plain on each day",
      from: ({ prepared: { setup }, plain }: AquiferRun) => plain && { ...plain, setup },
    },
    {
      time: column(({ setup }) => dayStamps(setup.period)),
      series: several((plain) => plain.days, {
        gained_m3s: "What all drains gain from the aquifer",
        lost_m3s: "What they lose to it",
        outflow_m3s: "What leaves their outlets",
      }),
    },
  ),
  water_table: table(
    {
      meaning: "Each triangle's water table, every 14 days of the last year",
      from: ({ plain }: AquiferRun) =>
        plain?.maps.flatMap(({ midnight, waterTableM }) =>
          Array.from(waterTableM, (levelM, cell) => ({ midnight, cell, levelM })),
        ),
    },
    { time: days((row) => row.midnight), cell: whole((row) => row.cell), water_table_m: number((row) => row.levelM) },
  ),
};
