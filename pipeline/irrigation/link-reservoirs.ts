import { quote } from "../../loaders/text.js";
import { type Schedule, scheduleOf } from "../../model/core/schedule.js";
import { inSeason, leapYearDay, type Season } from "../../model/core/time.js";
import { formatLonLat } from "../../model/terrain/geo/earth.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { courseFrom, type Reservoir, type Works } from "../../model/works/irrigation/works.js";
import { type Findings, listSome } from "../findings.js";
import { monthAndDay, seasonOf } from "../study/values.js";
import type { Sited } from "./facilities.js";
import type { ReservoirSettings } from "./keys.js";

type Dam = Sited<ReservoirSettings>;

export function toSchedule(given: number | Record<string, number>, form: "curve" | "steps" = "steps"): Schedule {
  if (typeof given === "number") return scheduleOf(given, form);
  return scheduleOf(
    Object.entries(given).map(([day, value]) => [leapYearDay(...monthAndDay(day)), value]),
    form,
  );
}

function overlaps(a: Season, b: Season): boolean {
  return inSeason(a.first, b) || inSeason(b.first, a);
}

/** The dams inside the basin, from upstream. A fault is a problem where the study names the dam, and else a warning. */
export function linkReservoirs(
  dams: readonly Dam[],
  terrain: Terrain,
  works: Omit<Works, "reservoirs">,
  riceSeason: Season,
  findings: Findings,
): Reservoir[] {
  const reservoirs: Reservoir[] = [];
  const [outside, idle]: string[][] = [[], []];
  for (const dam of dams) {
    const { id, capacity_m3: capacityM3 } = dam;
    const report = (fault: string): void =>
      dam.listed
        ? void findings.problems.push(`The dam ${quote(id)} ${fault}`)
        : findings.warn(`The dam ${quote(id)} ${fault}`);
    const cell = terrain.points.find((point) => point.kind === "dam" && point.id === id)?.cell;
    const twin = reservoirs.find((other) => other.cell === cell);
    if (cell === undefined && !dam.listed) outside.push(id);
    else if (cell === undefined)
      report(`(${formatLonLat(dam.at)}) lies outside the basin. Correct its position, or remove it.`);
    else if (!capacityM3) report(`has no capacity, and is left out. Set irrigation.reservoirs.${id}.capacity_m3.`);
    else if (twin)
      report(`lands on the same place as ${quote(twin.id)}, and is left out. Give each its area_km2, or merge them.`);
    else {
      for (const key of ["initial_m3", "upper_m3", "reserve_m3"] as const) {
        const volumes = typeof dam[key] === "object" ? Object.values(dam[key]) : [dam[key] ?? 0];
        if (volumes.some((m3) => m3 > capacityM3))
          report(`has ${key} above its capacity of ${capacityM3} m³. Lower it.`);
        else if (volumes.some((m3) => m3 > 0 && m3 <= 1))
          report(`has ${key} of 1 m³ or less. Give a volume, not a share.`);
      }
      if (dam.release_season && !overlaps(seasonOf(dam.release_season), riceSeason))
        report("has a release_season outside the rice season, when no weir takes water. Correct its dates.");
      if (dam.built && (dam.built < 100 || dam.built > 2200))
        report(`is built in ${dam.built}. Give a year, such as 1979.`);
      const serves = servedWeir(dam, courseFrom(terrain.cells, cell), works, report, findings);
      if (serves < 0 && !(dam.maintenance_m3s || dam.municipal_m3s || dam.power_m3s || dam.upper_m3))
        idle.push(quote(id));
      reservoirs.push({
        id,
        cell,
        capacityM3,
        initialM3: dam.initial_m3 ?? capacityM3,
        builtYear: dam.built,
        upperM3: toSchedule(dam.upper_m3 ?? capacityM3, "curve"),
        reserveM3: toSchedule(dam.reserve_m3 ?? 0, "curve"),
        maintenanceM3s: toSchedule(dam.maintenance_m3s ?? 0),
        municipalM3s: toSchedule(dam.municipal_m3s ?? 0),
        piped: dam.piped ?? false,
        powerM3s: toSchedule(dam.power_m3s ?? 0),
        serves,
        releaseSeason: dam.release_season ? seasonOf(dam.release_season) : riceSeason,
      });
    }
  }
  if (outside.length > 0) findings.warn(`Dams on the DEM but outside the basin are left out: ${listSome(outside)}.`);
  if (idle.length > 0)
    findings.warn(
      `No release is set for the dam ${listSome(idle)}, which stays full and passes its inflow. Set some under irrigation.reservoirs.`,
    );
  return reservoirs.sort((a, b) => a.cell - b.cell);
}

/** The weir that is named; else the largest below the dam in its system; else, for an irrigation dam of W01, the first of any. */
function servedWeir(
  { id, serves, system, irrigates }: Dam,
  course: readonly number[],
  { weirs, districts }: Omit<Works, "reservoirs">,
  report: (fault: string) => void,
  { warn }: Findings,
): number {
  if (serves === false || !(serves ?? system ?? irrigates)) return -1;
  const below = weirs.filter(({ cell }) => course.includes(cell));
  const inSystem = (name?: string) =>
    below
      .filter(({ district }) => districts[district].id === name)
      .sort((a, b) => Number(b.capacityM3s > a.capacityM3s) - Number(b.capacityM3s < a.capacityM3s))[0];
  const weir = serves
    ? (below.find((candidate) => candidate.id === serves) ?? inSystem(serves))
    : system
      ? inSystem(system)
      : below[0];
  const choices =
    below.length > 0
      ? `The weirs below it are ${listSome(below.map((other) => quote(other.id)))}.`
      : "No weir lies below it.";
  if (!weir && (serves ?? system))
    report(`is to serve ${quote(serves ?? system ?? "")}, which draws nowhere on the river below it. ${choices}`);
  else if (weir && !serves && !system)
    warn(
      `The irrigation dam ${quote(id)} is taken to serve ${quote(weir.id)}, the next weir below it. Set irrigation.reservoirs.${id}.serves to settle it.`,
    );
  return weir ? weirs.indexOf(weir) : -1;
}
