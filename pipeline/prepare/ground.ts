/** Turns the maps into the model's cells and the features' ground. It is cached, and depends on neither weather nor period. */
import type { Place } from "../../loaders/places.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { cached } from "../cache/cache.js";
import type { Step } from "../feature.js";
import { CELL_MAKERS, FEATURES } from "../features.js";
import { Findings } from "../findings.js";
import type { Study } from "../study/settings.js";
import { valueAt } from "../study/yaml-file.js";
import { bandedTerrain } from "./bands.js";
import { buildTerrain, readDem, readGuides, readLandUse, widthLawOf } from "./basin.js";
import type { BasinTerrain } from "./basin-terrain.js";
import type { Inputs } from "./inputs.js";

/** With what the features add. */
export interface Ground {
  terrain?: BasinTerrain;
}

/** What could be made of the terrain is returned even if there are problems, so that `check` can show it. */
export async function prepareGround(
  study: Study,
  inputs: Inputs,
  gauges: Place[] | undefined,
  findings: Findings,
): Promise<Ground> {
  const { terrain, land_use, model, tables } = study;
  let ground: Ground = {};
  const compute = async (warn: Warn): Promise<Ground> => {
    const own = new Findings(warn);
    ground = await deriveGround({ study, inputs: inputs.warning(own.warn), findings: own }, gauges);
    if (own.problems.length > 0) throw new InputError(own.problems);
    return ground;
  };
  const settings = [
    { terrain, land_use },
    CELL_MAKERS[model].settings?.(study),
    ...FEATURES.map((feature) => feature.ground?.settings(study)),
  ];
  const key = [settings.map((tree = {}) => inputs.identifyAll(tree)), model, tables, gauges];
  return (await findings.attempt(() => cached("terrain", key, compute, findings.warn))) ?? ground;
}

async function deriveGround(step: Step, gauges: Place[] | undefined): Promise<Ground> {
  const { study, inputs, findings } = step;
  const { attempt, warn, problems } = findings;
  const maker = CELL_MAKERS[study.model];
  const { tables } = maker;
  const { bands } = study.terrain;
  if (bands) return { terrain: gauges && (await attempt(() => bandedTerrain(study, bands, gauges, warn))) };
  if (tables && valueAt(study, tables.key))
    return { terrain: gauges && (await attempt(() => tables.cells({ ...step, gauges }))) };
  const dem = await attempt(() => readDem(study, inputs, warn));
  const guides = await attempt(() => readGuides(study, inputs));
  const landUse = await attempt(() => readLandUse(study, inputs));
  if (!dem) return {};
  // Land use that is at fault still leaves cells to show.
  const maps = { ...step, gauges: gauges ?? [], dem, landUse: landUse ?? { rest: study.land_use.rest } };
  if ("mesh" in maker) return { terrain: gauges && (await attempt(() => maker.mesh(maps))) };

  const plans = [];
  for (const { ground } of FEATURES) plans.push(await attempt(() => ground?.plan(maps)));
  if (!guides || !gauges) return {};
  const sites = plans.flatMap((plan) => plan?.sites ?? []);
  const fine = await attempt(() =>
    buildTerrain(
      study,
      dem,
      { ...guides, ...maker.drainage(study), widthLaw: widthLawOf(study, maker) },
      gauges,
      sites,
      warn,
    ),
  );
  const earlier = problems.length;
  const terrain = fine && (await attempt(() => maker.cells({ ...maps, fine })));
  const ground = { terrain };
  if (!terrain || !landUse || problems.length > earlier) return ground;
  for (const plan of plans) Object.assign(ground, await attempt(() => plan?.link({ ...maps, fine, terrain })));
  return ground;
}
