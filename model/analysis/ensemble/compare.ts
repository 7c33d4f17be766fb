/** Statistics over a member's years, against its baseline, and over parameter sets. */
import { INDICATORS } from "./indicators.js";
import type { MemberRecord } from "./record.js";
import type { Band, MemberName, ShortageRow, SummaryRow, YearRow } from "./result.js";
import { countKnown, exceededOnceIn, mean, quantiles } from "./statistics.js";

const RETURN_PERIOD_YEARS = 10;
const BAND_SHARES = [0.05, 0.5, 0.95];
/** A change of these is a difference, and a ratio would mislead. */
const UNITS_WITHOUT_RATIO: string[] = ["d", "%"];

type Key = Pick<YearRow, "member" | "indicator" | "place">;

const keyOf = ({ member, indicator, place }: Key): string => `${member} ${indicator} ${place}`;

export function compareMembers(
  members: readonly MemberName[],
  years: readonly YearRow[],
): { summary: SummaryRow[]; shortages: ShortageRow[] } {
  const groups = new Map<string, { key: Key; values: number[] }>();
  for (const { member, indicator, place, value } of years) {
    const key = { member, indicator, place };
    const group = groups.get(keyOf(key)) ?? { key, values: [] };
    group.values.push(value);
    groups.set(keyOf(key), group);
  }
  const baselines = new Map(members.map(({ member, baseline }) => [member, baseline]));
  const valuesOf = (key: Key): number[] => groups.get(keyOf(key))?.values ?? [];
  const ofBaseline = (key: Key): number[] => valuesOf({ ...key, member: baselines.get(key.member) as number });

  const summary = [...groups.values()].map(({ key, values }): SummaryRow => {
    const [own, base] = [mean(values), mean(ofBaseline(key))];
    const hasRatio = base !== 0 && !UNITS_WITHOUT_RATIO.includes(INDICATORS[key.indicator].unit);
    const change = own - base;
    return {
      ...key,
      years: countKnown(values),
      mean: own,
      baseline_mean: base,
      change,
      change_pct: hasRatio ? (100 * change) / Math.abs(base) : Number.NaN,
    };
  });
  const shortages = [...groups.values()]
    .filter(({ key }) => key.indicator === "shortage_m3")
    .map(({ key, values }): ShortageRow => {
      const share: Key = { ...key, indicator: "shortage_pct" };
      const dry: Key = { ...key, indicator: "dry_ha_d" };
      return {
        member: key.member,
        district: key.place,
        seasons: values.length,
        shortage_1_in_10_m3: exceededOnceIn(RETURN_PERIOD_YEARS, values),
        shortage_1_in_10_pct: exceededOnceIn(RETURN_PERIOD_YEARS, valuesOf(share)),
        baseline_1_in_10_m3: exceededOnceIn(RETURN_PERIOD_YEARS, ofBaseline(key)),
        baseline_1_in_10_pct: exceededOnceIn(RETURN_PERIOD_YEARS, ofBaseline(share)),
        dry_1_in_10_ha_d: exceededOnceIn(RETURN_PERIOD_YEARS, valuesOf(dry)),
        baseline_dry_1_in_10_ha_d: exceededOnceIn(RETURN_PERIOD_YEARS, ofBaseline(dry)),
      };
    });
  return { summary, shortages };
}

/** `own` has the study's parameters, and `sets` differ from it in nothing else. */
export function bandsOf({ scenario, climate }: MemberName, own: MemberRecord, sets: readonly MemberRecord[]): Band[] {
  return own.flows.map(({ gauge, dailyM3s }, index) => {
    const days = Array.from(dailyM3s, (_, day) =>
      quantiles(
        sets.map(({ flows }) => flows[index].dailyM3s[day]),
        BAND_SHARES,
      ),
    );
    const [p05_m3s, p50_m3s, p95_m3s] = BAND_SHARES.map((_, share) => Float64Array.from(days, (day) => day[share]));
    return {
      scenario,
      climate,
      gauge,
      start: own.period.start,
      simulated_m3s: dailyM3s,
      sets: sets.length,
      p05_m3s,
      p50_m3s,
      p95_m3s,
    };
  });
}
