import { quote } from "../../loaders/text.js";
import { type Schedule, scheduleOf } from "../../model/core/schedule.js";
import { leapYearDay } from "../../model/core/time.js";
import { formatLonLat } from "../../model/terrain/geo/earth.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import type { ReleaseRule } from "../../model/works/irrigation/rule.js";
import { courseFrom, type Reservoir, type Works } from "../../model/works/irrigation/works.js";
import { type Findings, listSome } from "../findings.js";
import { monthAndDay, seasonOf } from "../study/values.js";
import type { Sited } from "./facilities.js";
import type { ReservoirSettings, RuleSettings } from "./keys.js";

type Dam = Sited<ReservoirSettings>;

export function toSchedule(given: number | Record<string, number>, form: "curve" | "steps" = "steps"): Schedule {
  if (typeof given === "number") return scheduleOf(given, form);
  return scheduleOf(
    Object.entries(given).map(([day, value]) => [leapYearDay(...monthAndDay(day)), value]),
    form,
  );
}

const ALL_YEAR = { first: 1, last: 365 };
/** A dam that holds less than this depth over its catchment is more likely a pond beside the river. */
const LEAST_HELD_M = 0.002;

export function ruleOf(keys: RuleSettings): ReleaseRule {
  return {
    targetM3: toSchedule(keys.target_m3, "curve"),
    releaseM3s: toSchedule(keys.release_m3s, "curve"),
    inflowM3s: toSchedule(keys.inflow_m3s, "curve"),
    floodM3: toSchedule(keys.flood_m3, "curve"),
    hedging: keys.hedging,
    surplusD: keys.surplus_d,
    floodD: keys.flood_d,
    wetShare: keys.wet_share,
    dryShare: keys.dry_share,
    refilling: keys.refilling,
    memoryD: keys.memory_d,
    leastM3s: keys.least_m3s,
  };
}

/** What is wrong with a dam's own keys. */
function faultsOf(dam: Dam, capacityM3: number): string[] {
  const faults = (["initial_m3", "upper_m3", "reserve_m3", "dead_m3"] as const).flatMap((key) => {
    const volumes = typeof dam[key] === "object" ? Object.values(dam[key]) : [dam[key] ?? 0];
    if (volumes.some((m3) => m3 > capacityM3)) return `has ${key} above its capacity of ${capacityM3} m³. Lower it.`;
    return volumes.some((m3) => m3 > 0 && m3 <= 1) ? `has ${key} of 1 m³ or less. Give a volume, not a share.` : [];
  });
  if (dam.built && (dam.built < 100 || dam.built > 2200))
    faults.push(`is built in ${dam.built}. Give a year, such as 1979.`);
  if (dam.evaporation_factor && !dam.levels)
    faults.push("has an evaporation_factor, but no levels to give its surface. Add them.");
  if (dam.levels && dam.levels[dam.levels.length - 1][1] < capacityM3 / 2)
    faults.push(`has levels that end below half its capacity of ${capacityM3} m³. Check their unit.`);
  if (dam.dead_m3 && Math.min(...toSchedule(dam.upper_m3 ?? capacityM3, "curve").slice(1)) < dam.dead_m3)
    faults.push("has upper_m3 below its dead_m3. Count every volume from the bed.");
  return faults;
}

/** The dams inside the basin, from upstream. A fault is a problem where the study names the dam, and else a warning. */
export function linkReservoirs(
  dams: readonly Dam[],
  terrain: Terrain,
  works: Omit<Works, "reservoirs">,
  smallDams: "keep" | "leave_out",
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
    const catchmentM2 = terrain.cells.upstreamAreaM2[cell ?? -1];
    const isPond = !dam.area_km2 && Number(capacityM3) < LEAST_HELD_M * catchmentM2;
    const pondFault = `holds only ${capacityM3} m³, but has landed on a river that drains ${(catchmentM2 / 1e6).toFixed(1)} km².`;
    const twin = reservoirs.find((other) => other.cell === cell);
    if (cell === undefined && !dam.listed) outside.push(id);
    else if (cell === undefined)
      report(`(${formatLonLat(dam.at)}) lies outside the basin. Correct its position, or remove it.`);
    else if (!capacityM3) report(`has no capacity, and is left out. Set irrigation.reservoirs.${id}.capacity_m3.`);
    else if (twin)
      report(`lands on the same place as ${quote(twin.id)}, and is left out. Give each its area_km2, or merge them.`);
    else if (!dam.listed && isPond && smallDams === "leave_out")
      report(`${pondFault} It is left out. List it under irrigation.ponds, or give it an area_km2.`);
    else {
      for (const fault of faultsOf(dam, capacityM3)) report(fault);
      if (isPond)
        findings.warn(
          `The dam ${quote(id)} ${pondFault} If it is a farm pond, list it under irrigation.ponds. If not, give it an area_km2.`,
        );
      const upperM3 = toSchedule(dam.upper_m3 ?? capacityM3, "curve");
      const highestM3 = Math.max(...upperM3);
      if (highestM3 < capacityM3 && !dam.impose)
        findings.warn(
          `The dam ${quote(id)} never holds more than the ${highestM3} m³ of its upper_m3, so its capacity of ${capacityM3} m³ has no effect. Raise upper_m3 with it.`,
        );
      const serves = servedWeir(dam, courseFrom(terrain.cells, cell), works, report, findings);
      if (
        serves < 0 &&
        !(dam.maintenance_m3s || dam.municipal_m3s || dam.power_m3s || dam.upper_m3 || dam.rule || dam.impose)
      )
        idle.push(quote(id));
      reservoirs.push({
        id,
        cell,
        capacityM3,
        initialM3: dam.initial_m3 ?? capacityM3,
        builtYear: dam.built,
        upperM3,
        reserveM3: toSchedule(dam.reserve_m3 ?? 0, "curve"),
        maintenanceM3s: toSchedule(dam.maintenance_m3s ?? 0),
        municipalM3s: toSchedule(dam.municipal_m3s ?? 0),
        piped: dam.piped ?? false,
        powerM3s: toSchedule(dam.power_m3s ?? 0),
        serves,
        releaseSeason: dam.release_season ? seasonOf(dam.release_season) : ALL_YEAR,
        deadM3: dam.dead_m3,
        levels: dam.levels,
        evaporationFactor: dam.evaporation_factor,
        rule: dam.rule && ruleOf(dam.rule),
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
