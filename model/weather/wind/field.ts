import { allocate } from "../../core/part.js";
import type { Cells } from "../../terrain/cells.js";
import type { Forcing } from "../forcing.js";
import { type Lattice, placeOn } from "./lattice.js";
import { RESPONSE_VALUES, type Response, type WindSetup } from "./setup.js";
import { createSources, type WindSources } from "./sources.js";

/** At 2 m, in m/s: the first guess, and the adjusted wind. */
export const WIND_FIELDS = ["guess", "guessEast", "guessNorth", "speed", "east", "north"] as const;
export type WindFields = Record<(typeof WIND_FIELDS)[number], Float64Array>;

type Places = Pick<Cells, "count" | "lon" | "lat">;

/**
 * Winds from different sides cancel as vectors, but still dry the ground and blow snow past a gauge. So the part of the
 * stations' speed that the first guess's vector lacks is kept, and added to the adjusted wind in quadrature.
 */
export function windSpeedMs(guessMs: number, guessVectorSquared: number, adjustedVectorSquared: number): number {
  return Math.sqrt(adjustedVectorSquared + Math.max(0, guessMs * guessMs - guessVectorSquared));
}

/** The mass-consistent wind at some places, a day at a time. */
export class WindField {
  readonly fields: WindFields;
  readonly sources: WindSources;
  private readonly sampled: ReturnType<typeof sampleResponse>[];

  constructor(places: Places, forcing: Forcing, wind: WindSetup) {
    this.fields = allocate(WIND_FIELDS, places.count);
    this.sources = createSources(forcing, wind);
    this.sampled = wind.responses.map((response) => sampleResponse(response, wind.lattice, places));
  }

  /** Returns whether any station has a speed that day. If not, the fields are left as they were. */
  moveTo(midnight: number): boolean {
    const { sources, sampled } = this;
    if (!sources.read(midnight)) return false;
    const { guess, guessEast, guessNorth, speed, east, north } = this.fields;
    for (const name of WIND_FIELDS) this.fields[name].fill(0);
    for (let source = 0; source < sampled.length; source++) {
      const { reached, values } = sampled[source];
      const speedMs = sources.speedMs[source];
      const eastMs = sources.eastMs[source];
      const northMs = sources.northMs[source];
      for (let i = 0, at = 0; i < reached.length; i++, at += RESPONSE_VALUES) {
        const place = reached[i];
        east[place] += values[at + 1] * eastMs + values[at + 3] * northMs;
        north[place] += values[at + 2] * eastMs + values[at + 4] * northMs;
        const weight = values[at];
        if (weight === 0) continue;
        guess[place] += weight * speedMs;
        guessEast[place] += weight * eastMs;
        guessNorth[place] += weight * northMs;
      }
    }
    for (let place = 0; place < speed.length; place++) {
      east[place] += guessEast[place];
      north[place] += guessNorth[place];
      const guessSquared = guessEast[place] ** 2 + guessNorth[place] ** 2;
      speed[place] = windSpeedMs(guess[place], guessSquared, east[place] ** 2 + north[place] ** 2);
    }
    return true;
  }
}

/** Bilinear, at the places within the response's patch. */
function sampleResponse(
  { patch, values }: Response,
  lattice: Lattice,
  { count, lon, lat }: Places,
): { reached: Int32Array; values: Float32Array } {
  const [reached, sampled]: number[][] = [[], []];
  for (let place = 0; place < count; place++) {
    const [column, row] = placeOn(lattice, lon[place], lat[place]);
    const [x, y] = [column - patch.column, row - patch.row];
    if (x < 0 || y < 0 || x >= patch.width - 1 || y >= patch.height - 1) continue;
    reached.push(place);
    const first = RESPONSE_VALUES * (Math.floor(y) * patch.width + Math.floor(x));
    const along = (at: number): number => values[at] + (x % 1) * (values[at + RESPONSE_VALUES] - values[at]);
    for (let at = first; at < first + RESPONSE_VALUES; at++)
      sampled.push(along(at) + (y % 1) * (along(at + RESPONSE_VALUES * patch.width) - along(at)));
  }
  return { reached: Int32Array.from(reached), values: Float32Array.from(sampled) };
}
