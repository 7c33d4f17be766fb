import { z } from "zod";
import {
  INTERPOLATION_METHOD_NAMES,
  type Interpolation,
  WEATHER_GROUP_NAMES,
} from "../../model/weather/interpolation/settings.js";
import { VARIOGRAM_SHAPES, type Variogram } from "../../model/weather/interpolation/variogram.js";
import { amount, forEachKey, positive } from "../study/values.js";

const METHOD_HELP = `must be one of ${INTERPOLATION_METHOD_NAMES.join(", ")}`;
const method = z.enum(INTERPOLATION_METHOD_NAMES, METHOD_HELP);

const variogram = z
  .union(
    [
      z.enum(VARIOGRAM_SHAPES),
      z.strictObject({ nugget: amount, slope_per_km: amount }),
      z.strictObject({ nugget: amount, sill: amount, range_km: positive }),
    ],
    "must be linear, spherical, { nugget, slope_per_km } or { nugget, sill, range_km }, with no value below 0",
  )
  .refine(
    (given) => typeof given === "string" || given.nugget + ("sill" in given ? given.sill : given.slope_per_km) > 0,
    "is 0 at every distance. Give a value above 0, or write linear to have it fitted",
  );

const settings = z
  .strictObject({ method, radius_km: positive.optional(), variogram: variogram.optional() })
  .refine(
    (given) => given.method === "kriging" || (given.radius_km === undefined && given.variogram === undefined),
    "has radius_km or variogram, which only kriging uses. Remove it, or set method to kriging",
  );

export const interpolationSchema = forEachKey(WEATHER_GROUP_NAMES, (group) =>
  z.union([method, settings], `${METHOD_HELP}, or { method, radius_km, variogram }`).meta({
    description: `The [method](../guides/interpolation.md) for ${group}, \`nearest_three\` unless set`,
    table: true,
  }),
);

export function interpolationOf(given: z.output<typeof interpolationSchema>): Interpolation {
  const groups = Object.entries(given).map(([group, chosen]) => {
    if (typeof chosen === "string") return [group, { method: chosen }];
    const { method, radius_km, variogram } = chosen;
    return [
      group,
      { method, radiusKm: radius_km, variogram: typeof variogram === "object" ? read(variogram) : variogram },
    ];
  });
  return Object.fromEntries(groups);
}

function read(given: Exclude<z.output<typeof variogram>, string>): Variogram {
  const { nugget } = given;
  return "sill" in given
    ? { nugget, sill: given.sill, rangeKm: given.range_km }
    : { nugget, slopePerKm: given.slope_per_km };
}
