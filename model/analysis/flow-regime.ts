/** Japan's standard flows (流況), each by the number of days in a year on which the river does not fall below it. */
export const REGIME_DAYS = {
  95: "High (豊水)",
  185: "Ordinary (平水)",
  275: "Low (低水)",
  355: "Drought (渇水)",
} as const;

const DAYS = 365;
/** The drought flow of a year with more gaps than this is unknown. */
const MAX_MISSING_DAYS = 5;

export function isWholeYear(dailyM3s: readonly number[]): boolean {
  return dailyM3s.filter(Number.isFinite).length >= DAYS - MAX_MISSING_DAYS;
}

/** Each year's daily flows from the highest, averaged over the years. The n-day flow is at index n − 1. */
export function durationCurve(years: readonly (readonly number[])[]): number[] {
  const sorted = years.map((days) => days.filter(Number.isFinite).sort((a, b) => b - a));
  const atRank = (days: number[], rank: number): number => days[Math.floor(rank * Math.min(1, days.length / DAYS))];
  return Array.from(
    { length: DAYS },
    (_, rank) => sorted.reduce((sum, days) => sum + atRank(days, rank), 0) / years.length,
  );
}
