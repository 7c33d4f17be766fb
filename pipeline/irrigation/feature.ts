import { pick } from "../../model/core/variables.js";
import { paddiesOfSubbasins } from "../../model/works/irrigation/districts.js";
import { WorksRecorder } from "../../model/works/irrigation/recorder.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { dissolve, ringOf } from "../export/dissolve.js";
import { collection } from "../export/geojson.js";
import type { Feature, MapLayer } from "../feature.js";
import { readFacilities, riverPointsOf } from "./facilities.js";
import { irrigationKeys } from "./keys.js";
import { followMoves, type IrrigationPrepared, type IrrigationRun, linkFacilities, onModelCells } from "./link.js";
import { prepareIrrigation } from "./prepare.js";
import { printDistricts, printLayout } from "./print.js";
import { IRRIGATION_TABLES } from "./tables.js";

const districts: MapLayer<IrrigationPrepared, WorksLayout["districts"][number]> = {
  meaning: "Each irrigation district's cells as one shape",
  items: ({ irrigation }) => irrigation?.layout.districts ?? [],
  geojson(all, { squares, sharedWith }) {
    const served = all.filter(({ cells }) => cells.length > 0);
    if (served.length === 0) return undefined;
    return collection(served, "MultiPolygon", ({ id, name, cells, paddyHa, outsideHa }) => [
      // Sub-basins are traced one by one, so their outlines share no sides to dissolve.
      sharedWith
        ? cells.flatMap((cell) => (sharedWith[cell] === cell ? [[ringOf(squares[cell])]] : []))
        : dissolve(cells.map((cell) => squares[cell])),
      { district: id, name, cells: cells.length, paddy_ha: paddyHa, outside_ha: outsideHa },
    ]);
  },
};

export const irrigationFeature: Feature<IrrigationRun> = {
  keys: irrigationKeys,
  needs: [
    { key: "irrigation", needs: ["nodes", "paddies", "dem"] },
    { key: "irrigation.districts.*.cropping", needs: ["streams"] },
    { key: "reservoir_records", needs: ["nodes", "dem"] },
    { key: "intake_records", needs: ["nodes", "dem"] },
  ],
  after: {
    reservoir_records: "ratings",
    intake_records: "reservoir_records",
    ...Object.fromEntries(Object.keys(IRRIGATION_TABLES).map((name) => [name, "cells"])),
    facilities: "gauges",
  },
  ground: {
    settings: ({ irrigation }) => ({ irrigation }),
    async plan({ study, inputs, dem, findings }) {
      const { irrigation } = study;
      if (!irrigation) return undefined;
      const facilities = await readFacilities(irrigation, inputs, dem, findings.warn);
      return {
        sites: riverPointsOf(facilities),
        link({ fine, terrain: { cells, nodes } }) {
          const seen = nodes ? { ...fine, cells: paddiesOfSubbasins(fine.cells, cells, nodes) } : fine;
          const linked = linkFacilities({ ...study, irrigation }, facilities, seen, dem, findings);
          return { irrigation: nodes ? onModelCells(linked, nodes) : linked };
        },
      };
    },
  },
  prepare: prepareIrrigation,
  underScenario({ setup, irrigation: before }, { moves }) {
    if (!before || moves.length === 0) return {};
    const irrigation = followMoves(before, setup.cells, moves);
    return { irrigation, setup: { ...setup, works: irrigation.works } };
  },
  record({ setup }) {
    const recorder = new WorksRecorder(setup);
    return {
      onStart: (model) => recorder.start(model),
      onStep: (model, clock, step) => recorder.record(model, clock, step),
      finish: () => ({ works: pick(recorder, ["steps", "series", "seasons", "ponds"]) }),
    };
  },
  tables: IRRIGATION_TABLES,
  layers: { districts },
  printCheck: ({ irrigation }) => irrigation && printLayout(irrigation.layout),
  printRun: printDistricts,
  chapter: async () => (await import("./chapter.js")).irrigationChapter,
  starters: [
    {
      title: "The seasons of greatest shortage",
      needs: "district_seasons.shortage_m3",
      sql: `SELECT district, start,
  round(100 * shortage_m3 / demand_m3, 1) AS shortage_pct,
  round(dry_ha_d) AS dry_ha_d
FROM district_seasons
WHERE demand_m3 > 0
ORDER BY shortage_pct DESC
LIMIT 20`,
    },
    {
      title: "Each reservoir's lowest storage",
      needs: "reservoirs.storage_m3",
      sql: `SELECT reservoir, year(time) AS year,
  arg_min(time, storage_m3) AS lowest_time,
  round(min(storage_m3)) AS lowest_m3
FROM reservoirs
GROUP BY ALL
ORDER BY reservoir, year`,
    },
  ],
  observations: { reservoir_records: "the reservoirs' records", intake_records: "the records of intakes" },
  reveals: {
    weather: { districts: /^precipitation_mm$/ },
    reservoir_records: { reservoirs: /^observed_/, conflicts: /./ },
    intake_records: { weirs: /^observed_/, conflicts: /./ },
  },
};
