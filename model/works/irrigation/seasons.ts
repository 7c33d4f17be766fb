/** Each district's totals over each of its seasons. */

import {
  type Clock,
  formatDate,
  inSeason,
  LEAP_DAY,
  MINUTES_PER_DAY,
  opensSeason,
  type Season,
} from "../../core/time.js";
import { croppingsOf, seasonsOf } from "../../land/paddy/calendar.js";
import {
  type Account,
  DistrictAccount,
  type IrrigatedBasin,
  returnRatio,
  surfaceReturnRatio,
  type WithWorks,
} from "./accounts.js";
import { type District, NO_WORKS } from "./works.js";

/** Rice that stands dry for this many days running is counted as lost, unless the study says otherwise. */
export const LOST_AFTER_D = 14;

const VOLUMES = [
  "demand",
  "intake",
  "shortage",
  "shortage_river",
  "shortage_capacity",
  "shortage_right",
  "pumped",
] as const;

export const SEASON_TOTALS = {
  demand_m3: "What its weirs should take",
  intake_m3: "What they took",
  shortage_m3: "The sum of each step's shortage",
  shortage_river_m3: "The part that the river lacked",
  shortage_capacity_m3: "The part that exceeds the weirs' capacity",
  shortage_right_m3: "The part that is beyond their rights, or was left for senior weirs",
  pumped_m3: "From its wells",
  short_days: "Days that lack over 1 % of the demand",
  dry_ha_d: "Hectare-days on which rice stood without water",
  lost_ha: "Rice that stood dry for `lost_after_d` days running, or was never planted for want of water",
} as const;

export interface SeasonAccount extends Account, Record<keyof typeof SEASON_TOTALS, number> {
  district: string;
  /** In which the season starts. */
  year: number;
  /** Its first and last days within the run. */
  start: string;
  end: string;
  days: number;
  /** Whether the run covers all of it. */
  whole: boolean;
  /** NaN unless it is whole and water was taken. */
  return_ratio: number;
  surface_return_ratio: number;
}

/** A district with no rice is reported over the study's season. */
export function districtSeasons(setup: IrrigatedBasin, district?: District): Season[] {
  const seasons = seasonsOf(croppingsOf(setup, district));
  return seasons.length > 0 ? seasons : [setup.riceSeason];
}

/** The most that is dry on every one of some days running. */
export function longestDry(byDay: readonly number[], days: number): number {
  let most = 0;
  for (let first = 0; first + days <= byDay.length; first++)
    if (byDay[first] > most) most = Math.max(most, Math.min(...byDay.slice(first, first + days)));
  return most;
}

export class SeasonKeeper {
  readonly account: DistrictAccount;
  readonly seasons: Season[];
  private readonly district: District;
  private readonly stepDays: number;
  private open?: {
    season: Season;
    about: Pick<SeasonAccount, "year" | "start" | "whole">;
    steps: number;
    totals: Record<keyof typeof SEASON_TOTALS, number>;
    /** For each cell, and each day so far. */
    dryM2: number[][];
    today: Record<"demand" | "shortage", number>;
  };

  constructor(
    private readonly setup: IrrigatedBasin,
    private readonly index: number,
  ) {
    this.district = (setup.works ?? NO_WORKS).districts[index];
    this.account = new DistrictAccount(setup, index);
    this.seasons = districtSeasons(setup, this.district);
    this.stepDays = setup.stepMinutes / MINUTES_PER_DAY;
  }

  /** At a midnight. Returns the season that ended with yesterday, or that the run's end cuts off. */
  turnTo(model: WithWorks, clock: Clock): SeasonAccount | undefined {
    const season = this.seasons.find((own) => inSeason(clock.calendarDay, own));
    const opens = season !== undefined && opensSeason(clock, season);
    const over = opens || season !== this.open?.season;
    const ended = over || clock.minute === this.setup.period.end ? this.close(model, clock, over) : undefined;
    if (season && !this.open) {
      const begunLastYear = season.first > season.last && clock.calendarDay <= season.last;
      this.open = {
        season,
        about: { year: clock.year - Number(begunLastYear), start: formatDate(clock.minute), whole: opens },
        steps: 0,
        totals: Object.fromEntries(Object.keys(SEASON_TOTALS).map((name) => [name, 0])) as never,
        dryM2: this.district.cells.map(() => []),
        today: { demand: 0, shortage: 0 },
      };
      this.account.open(model);
    }
    return ended;
  }

  addStep({ flows }: WithWorks, clock: Clock): void {
    if (!this.open) return;
    const { totals, dryM2, today } = this.open;
    const { index } = this;
    const day = Math.floor(this.open.steps++ * this.stepDays + 1e-9);
    for (const name of VOLUMES) totals[`${name}_m3`] += flows.districts[name][index];
    for (const [i, byDay] of dryM2.entries()) {
      byDay[day] = (byDay[day] ?? 0) + flows.dryM2[index][i] * this.stepDays;
      totals.dry_ha_d += (flows.dryM2[index][i] * this.stepDays) / 1e4;
    }
    today.demand += flows.districts.demand[index];
    today.shortage += flows.districts.shortage[index];
    if (clock.minute + this.setup.stepMinutes < clock.midnight + MINUTES_PER_DAY) return;
    // The last day of a season that ends on 28 February comes twice in a leap year.
    if (clock.leapYearDay !== LEAP_DAY) totals.lost_ha += flows.unplantedM2[index] / 1e4;
    totals.short_days += Number(today.shortage > 0.01 * today.demand);
    today.demand = today.shortage = 0;
  }

  private close(model: WithWorks, clock: Clock, over: boolean): SeasonAccount | undefined {
    if (!this.open) return undefined;
    const { about, steps, totals, dryM2 } = this.open;
    this.open = undefined;
    const whole = about.whole && over;
    const terms = this.account.close(model);
    const lostAfterD = this.setup.works?.lostAfterD ?? LOST_AFTER_D;
    for (const byDay of dryM2) totals.lost_ha += longestDry(byDay, lostAfterD) / 1e4;
    // The fields of a district outside the basin are not simulated.
    if (dryM2.length === 0) totals.dry_ha_d = totals.lost_ha = Number.NaN;
    return {
      district: this.district.id,
      ...about,
      end: formatDate(clock.minute - 1),
      days: (steps * this.setup.stepMinutes) / MINUTES_PER_DAY,
      whole,
      ...terms,
      ...totals,
      return_ratio: whole ? returnRatio(terms) : Number.NaN,
      surface_return_ratio: whole ? surfaceReturnRatio(terms) : Number.NaN,
    };
  }
}
