/** Finds the part of a study that is most like what a paper looked at, and says where it falls short. */
import type { DateRange } from "../../presentation/study.js";
import { datesOf } from "../prepare/period.js";
import type { Gauge } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";

/** Two gauges count as the same if their catchments differ by no more than this share. */
const SAME_AREA = 0.1;

/** Of the gauges with flow records, the nearest in area. */
export function gaugeLike(
  { prepared }: Run,
  areaKm2: number,
): { index: number; name: string; unlike?: string } | undefined {
  const off = ({ snap }: Gauge): number => Math.abs(snap.areaKm2 / areaKm2 - 1);
  const [nearest] = prepared.gauges
    .filter(({ observedM3s }) => observedM3s.some((m3s) => m3s >= 0))
    .sort((a, b) => off(a) - off(b));
  if (!nearest) return undefined;
  return { index: prepared.gauges.indexOf(nearest), name: nearest.name, unlike: unlikeArea(off(nearest), areaKm2) };
}

/** `off` is the difference as a share of the paper's area. */
export function unlikeArea(off: number, areaKm2: number): string | undefined {
  return off > SAME_AREA
    ? `No gauge with records drains within ${100 * SAME_AREA} % of the paper's ${areaKm2.toLocaleString("en-US")} km².`
    : undefined;
}

/** The paper's dates if the run covers them, and else the whole run. */
export function datesLike({ prepared }: Run, wanted: DateRange): { dates: DateRange; label: string; unlike?: string } {
  const own = datesOf(prepared.setup.period);
  const covers = own.start <= wanted.start && own.end >= wanted.end;
  const dates = covers ? wanted : own;
  return {
    dates,
    label: `${dates.start} to ${dates.end}`,
    unlike: covers ? undefined : `The run does not cover ${wanted.start} to ${wanted.end}.`,
  };
}

/** The place that bears the paper's name, in its id or its own name, and else the first. */
export function placeLike<Place extends { id: string; name: string }>(
  places: readonly Place[],
  names: readonly string[],
): { place: Place; unlike?: string } | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  const named = places.find(({ id, name }) => names.some((wanted) => plain(`${id}/${name}`).includes(plain(wanted))));
  if (named) return { place: named };
  return places.length > 0 ? { place: places[0], unlike: `The study has no place called ${names[0]}.` } : undefined;
}
