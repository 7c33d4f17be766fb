import { structureOf } from "../../model/basin/methods.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { LAND_USES, totalAreaM2 } from "../../model/terrain/cells.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import { methodOf, WEATHER_GROUP_NAMES } from "../../model/weather/interpolation/settings.js";
import type { About, PointReport, Summary } from "../../presentation/study.js";
import { creditsOf, readRecord } from "../download/record.js";
import { displayPath, hashFile, portablePath } from "../files.js";
import { PACKAGE } from "../package.js";
import { datesOf, scoredPeriod } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import { isScenario } from "../scenario/changes.js";
import type { Study } from "../study/settings.js";
import { ownPaths } from "./own-pages.js";
import { withoutValues } from "./withhold.js";

function reportPoint({ kind, id, name, snap, statedAreaKm2 }: PlacedPoint & { name?: string }): PointReport {
  return {
    kind,
    id,
    name: name ?? id,
    position: snap.position,
    movedM: snap.movedM,
    areaKm2: snap.areaKm2,
    statedAreaKm2,
  };
}

export function aboutOf({ name, site, downloads }: Study): About {
  return {
    title: site?.title ?? name,
    authors: site?.authors ?? [],
    credits: [...(site?.credits ?? []), ...(downloads ? creditsOf(readRecord(downloads)) : [])],
    withheld: site?.withhold ?? [],
  };
}

export function summarise(run: Run): Omit<Summary, "chapters" | "ownPages"> {
  const { prepared, parameters, simulation, scores } = run;
  const { study, setup, terrain, gauges } = prepared;
  const weights = areaWeights(setup.cells);
  const [calibration, validation] = [study.calibration, study.validation]
    .map(scoredPeriod)
    .map((period) => (period && !isScenario(study) ? datesOf(period) : undefined));
  const about = aboutOf(study);
  const warnings = [...prepared.warnings, ...run.warnings];
  return {
    ...about,
    name: study.name,
    synthetic: study.synthetic,
    version: PACKAGE.version,
    period: datesOf(setup.period),
    calibration,
    validation,
    warmupYears: prepared.initialState ? 0 : setup.warmupYears,
    stepMinutes: setup.stepMinutes,
    cell: study.terrain.bands ? "band" : study.terrain.cell,
    cells: setup.cells.count,
    subbasins: terrain.nodes?.length,
    areaKm2: totalAreaM2(setup.cells) / 1e6,
    landUse: Object.fromEntries(
      LAND_USES.map((use) => [use, basinMean(setup.cells.landUse[use], weights)]),
    ) as Summary["landUse"],
    hasNormals: setup.forcing.normals !== undefined,
    model: setup.model,
    methods: structureOf(setup),
    interpolation: WEATHER_GROUP_NAMES.map((group) => ({ group, method: methodOf(setup.interpolation, group) })).filter(
      ({ method }) => method !== "nearest_three",
    ),
    parameters,
    gauges: gauges.map(reportPoint),
    points: terrain.points.filter(({ kind }) => kind !== gauges[0].kind).map(reportPoint),
    stations: setup.forcing.stations,
    scores,
    balance: simulation.balance,
    fallbacks: prepared.fallbacks,
    warnings: about.withheld.length > 0 ? warnings.map(withoutValues) : warnings,
    inputs: publishedInputs(prepared),
  };
}

export function publishedInputs({ study, inputHashes }: Prepared): Summary["inputs"] {
  const own = ownPaths(study).map(
    (path) => [portablePath(study.folder, path), hashFile(path, displayPath(path))] as const,
  );
  return [...new Map([...inputHashes, ...own])].map(([file, sha256]) => ({ file: shortName(file), sha256 }));
}

/** A published site should not show the layout of its author's disk. */
function shortName(path: string): string {
  return path.startsWith("../") ? `…/${path.split("/").slice(-2).join("/").replace("../", "")}` : path;
}
