import { InputError } from "../../model/core/errors.js";
import { calendarDay, inSeason, type Season } from "../../model/core/time.js";
import { DEFAULT_CROP, defaultCover, laterDay, PUDDLING_LEAD_D, RICE } from "../../model/land/hru/defaults.js";
import { type Cover, type Crop, type HruSetup, isCultivatedPaddy } from "../../model/land/hru/setup.js";
import { LAND_USES } from "../../model/terrain/cells.js";
import { monthAndDay } from "../study/values.js";
import type { HruSettings } from "./keys.js";

type Given = HruSettings["covers"][string];

const dayOf = (text: string): number => calendarDay(...monthAndDay(text));

function cropOf(given: NonNullable<Given["crops"]>[number], usual: typeof RICE): Crop {
  return {
    planting: dayOf(given.planting),
    harvest: dayOf(given.harvest),
    heatUnits: given.heat_units ?? usual.heatUnits,
    baseC: given.base_c ?? usual.baseC,
    firstLeafArea: given.first_leaf_area ?? usual.firstLeafArea,
    peakLeafArea: given.peak_leaf_area ?? usual.peakLeafArea,
    fertiliserKgHa: given.fertiliser_kg_ha ?? usual.fertiliserKgHa,
    uptakeKgHa: given.uptake_kg_ha ?? usual.uptakeKgHa,
  };
}

function coverOf(id: string, given: Given, season: Season): Cover {
  const own = LAND_USES.find((use) => use === id);
  const landUse = own ?? given.land_use;
  if (!landUse) throw new InputError(`hru.covers.${id} is none of the land uses. Add the land_use that it counts as.`);
  if (landUse !== (given.land_use ?? landUse))
    throw new InputError(`hru.covers.${id} is a land use itself. Remove its land_use.`);
  const usual = defaultCover(landUse, season);
  if (given.irrigated && (isCultivatedPaddy(usual) || landUse === "water"))
    throw new InputError(
      `hru.covers.${id}.irrigated is for dry land. Remove it: the land use paddy is always irrigated.`,
    );
  const crops = given.crops?.map((crop) => cropOf(crop, isCultivatedPaddy(usual) ? RICE : DEFAULT_CROP)) ?? usual.crops;
  if (crops.some((a) => crops.some((b) => a !== b && inSeason(a.planting, { first: b.planting, last: b.harvest }))))
    throw new InputError(`hru.covers.${id}.crops plants one crop before another's harvest. Correct their days.`);
  return {
    id,
    landUse,
    crops,
    curveNumber: given.curve_number ?? usual.curveNumber,
    roughness: given.roughness ?? usual.roughness,
    coverFactor: given.usle_c ?? usual.coverFactor,
    practiceFactor: given.usle_p ?? usual.practiceFactor,
    canopyMm: given.canopy_mm ?? usual.canopyMm,
    rootMm: given.root_mm ?? usual.rootMm,
    leafArea: given.leaf_area ?? usual.leafArea,
    irrigated: given.irrigated ?? false,
  };
}

/** One for each land use, in their order, and then the study's own. */
export function coversOf({ covers }: HruSettings, season: Season): Cover[] {
  const given = new Map(Object.entries(covers));
  return [...new Set([...LAND_USES, ...given.keys()])].map((id) => coverOf(id, given.get(id) ?? {}, season));
}

export function puddlingOf({ puddling }: HruSettings, covers: readonly Cover[], season: Season): HruSetup["puddling"] {
  const [rice] = covers[LAND_USES.indexOf("paddy")].crops;
  const usual = rice ? laterDay(rice.planting, -PUDDLING_LEAD_D) : season.first;
  return { day: puddling.day ? dayOf(puddling.day) : usual, days: puddling.days };
}
