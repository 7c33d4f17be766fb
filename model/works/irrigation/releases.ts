import type { Process } from "../../core/part.js";
import { type Clock, inSeason, SECONDS_PER_DAY } from "../../core/time.js";
import type { Rights } from "./rights.js";
import type { Scheme } from "./scheme.js";
import { courseFrom, imposedAt, type Reservoir } from "./works.js";

/** Yoshida eq. 3.6: hydropower falls with the storage. */
export function powerReleaseM3s(maxM3s: number, storedM3: number, fullM3: number): number {
  return storedM3 > 0 ? maxM3s * Math.min(1, storedM3 / fullM3) : 0;
}

/** Yoshida eqs. 3.4 and 3.5, less the other releases that will reach the weir. `ownFlowM3s` is Qrsf. */
export function irrigationReleaseM3s(neededM3s: number, ownFlowM3s: number, otherReleasesM3s: number): number {
  return Math.max(0, neededM3s - ownFlowM3s - otherReleasesM3s);
}

/** The most that a reservoir may hold today. */
export function ceilingM3({ builtYear, upperM3 }: Reservoir, clock: Clock): number {
  return clock.year < (builtYear ?? 0) ? 0 : upperM3[clock.leapYearDay];
}

/** The reservoirs that share one weir's need. */
interface Group {
  weir: number;
  /** The cell that remembers yesterday at the weir: that of the first source. */
  memory: number;
  /** For each reservoir that serves the weir: itself, then the reservoirs that its water passes on the way. */
  routes: number[][];
  /** The last reservoir of each route. Only their outflow arrives, so a release through two dams counts once. */
  last: number[];
  /** The district's weirs that draw before this one. */
  earlier: number[];
}

function groupsOf({ works: { reservoirs, weirs }, cells }: Scheme): Group[] {
  return weirs.flatMap(({ cell: weirCell, district }, weir) => {
    const sources = reservoirs.filter(({ serves }) => serves === weir);
    if (sources.length === 0) return [];
    const routes = sources.map(({ cell }) =>
      courseFrom(cells, cell)
        .filter((passed) => passed <= weirCell)
        .map((passed) => reservoirs.findIndex((reservoir) => reservoir.cell === passed))
        .filter((reservoir) => reservoir >= 0),
    );
    const last = [...new Set(routes.map((route) => route[route.length - 1]))];
    const earlier = [...weirs.keys()].filter((other) => other < weir && weirs[other].district === district);
    return [{ weir, memory: sources[0].cell, routes, last, earlier }];
  });
}

/** Yoshida 3.2.1.1, once a day: each reservoir's releases, from what yesterday left. */
export function planReleases(scheme: Scheme, rights: Rights): Process {
  const { reservoirs, weirs } = scheme.works;
  const { clock, state, releasesM3s: planned } = scheme;
  const groups = groupsOf(scheme);
  const storedM3 = (index: number): number => {
    const { cell } = reservoirs[index];
    return (state.reservoir_mm[cell] * scheme.cells.areaM2[cell]) / 1000;
  };
  const usableM3 = (index: number): number => Math.max(0, storedM3(index) - (reservoirs[index].deadM3 ?? 0));
  /** The releases already planned, as far as the reservoir will have the water for them. */
  function intoRiverM3s(index: number): number {
    const { cell, piped } = reservoirs[index];
    const waterM3s = usableM3(index) / SECONDS_PER_DAY + Math.max(0, state.own_inflow_m3s[cell]);
    const fixedM3s = planned.maintenance[index] + planned.municipal[index] + planned.power[index];
    const pipedM3s = piped ? Math.min(planned.municipal[index], Math.max(0, waterM3s - planned.maintenance[index])) : 0;
    return planned.irrigation[index] + Math.min(waterM3s, fixedM3s) - pipedM3s;
  }
  const releasing = (index: number): boolean => inSeason(clock.calendarDay, reservoirs[index].releaseSeason);
  const surplusM3s = (index: number): number =>
    releasing(index) && storedM3(index) >= (1 - 1e-9) * ceilingM3(reservoirs[index], clock)
      ? state.free_release_m3s[reservoirs[index].cell]
      : 0;
  // An empty reservoir keeps a token weight, so that a group with no water still passes on its inflow.
  const weight = (index: number): number => (releasing(index) ? usableM3(index) + 1e-6 : 0);

  function planFixed(index: number): void {
    const reservoir = reservoirs[index];
    const day = clock.leapYearDay;
    const built = clock.year < (reservoir.builtYear ?? 0) ? 0 : 1;
    const spareM3s = Math.max(0, storedM3(index) - reservoir.reserveM3[day]) / SECONDS_PER_DAY;
    const powerM3s = powerReleaseM3s(reservoir.powerM3s[day], storedM3(index), ceilingM3(reservoir, clock));
    planned.maintenance[index] = built * reservoir.maintenanceM3s[day];
    planned.municipal[index] = built * reservoir.municipalM3s[day];
    planned.power[index] = built * (reservoir.reserveM3[day] > 0 ? Math.min(powerM3s, spareM3s) : powerM3s);
    planned.irrigation[index] = 0;
  }

  /** Full reservoirs give first what they would spill anyway. The rest is shared by the water in store. */
  function share({ weir, memory, routes, last }: Group): void {
    const { passM3s, rightM3s, imposed, district } = weirs[weir];
    const recordedM3s = imposedAt(imposed, clock.minute);
    if (scheme.demandM3s[district] === 0 && !(recordedM3s > 0)) return;
    const mostM3s = Math.min(weirs[weir].capacityM3s, rightM3s?.[clock.leapYearDay] ?? Number.POSITIVE_INFINITY);
    // If an earlier weir took the release, little is wanted here, but the own flow is negative by as much.
    const leftM3s = Math.max(0, Math.min(mostM3s, scheme.demandM3s[district] - state.taken_above_m3s[memory]));
    const wantedM3s = recordedM3s >= 0 ? recordedM3s : Math.min(leftM3s, rights.leftM3(weir) / SECONDS_PER_DAY);
    if (rights.leftM3(weir) === 0 || rightM3s?.[clock.leapYearDay] === 0) return;
    let otherM3s = 0;
    let surplus = 0;
    let weights = 0;
    for (const index of last) otherM3s += intoRiverM3s(index);
    for (const [source] of routes) {
      surplus += surplusM3s(source);
      weights += weight(source);
    }
    if (weights === 0) return;
    const lackM3s = irrigationReleaseM3s(wantedM3s + passM3s[clock.leapYearDay], state.own_flow_m3s[memory], otherM3s);
    const freeM3s = Math.min(lackM3s, surplus);
    for (const route of routes) {
      const free = freeM3s > 0 ? (freeM3s * surplusM3s(route[0])) / surplus : 0;
      const releaseM3s = free + ((lackM3s - freeM3s) * weight(route[0])) / weights;
      for (const index of route) planned.irrigation[index] += releaseM3s;
    }
  }

  return {
    step() {
      for (let index = 0; index < reservoirs.length; index++) planFixed(index);
      if (scheme.works.releases !== "on_time") for (const group of groups) share(group);
      for (const { cell } of reservoirs) {
        state.own_flow_m3s[cell] = state.taken_above_m3s[cell] = 0;
        state.own_inflow_m3s[cell] = state.free_release_m3s[cell] = 0;
      }
    },
  };
}

/** Adds each step to the day's means that tomorrow's releases go by. */
export function watchWeirs(scheme: Scheme): Process {
  const groups = groupsOf(scheme);
  const { reservoirs: dams, weirs } = scheme.flows;
  const { own_flow_m3s, own_inflow_m3s, taken_above_m3s, free_release_m3s } = scheme.state;
  const cellOf = scheme.works.reservoirs.map(({ cell }) => cell);
  return {
    step() {
      for (let index = 0; index < cellOf.length; index++)
        own_inflow_m3s[cellOf[index]] += dams.inflow[index] / SECONDS_PER_DAY;
      for (const { weir, memory, routes, last, earlier } of groups) {
        own_flow_m3s[memory] += weirs.river[weir] / SECONDS_PER_DAY;
        for (const index of last) own_flow_m3s[memory] -= dams.outflow[index] / SECONDS_PER_DAY;
        for (const other of earlier) taken_above_m3s[memory] += weirs.intake[other] / SECONDS_PER_DAY;
        for (const route of routes) {
          const source = route[0];
          free_release_m3s[cellOf[source]] += (dams.irrigation[source] + dams.spill[source]) / SECONDS_PER_DAY;
          for (let i = 1; i < route.length; i++)
            own_inflow_m3s[cellOf[route[i]]] -= dams.irrigation[source] / SECONDS_PER_DAY;
        }
      }
    },
  };
}
