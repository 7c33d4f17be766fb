import type { LandUse } from "../model/terrain/cells.js";
import type { DateRange } from "../presentation/study.js";

export const LAND_USE_LABELS: Record<LandUse, string> = {
  forest: "Forest",
  upland: "Upland fields",
  paddy: "Irrigated paddy",
  rainfed_paddy: "Rain-fed paddy",
  abandoned_paddy: "Abandoned paddy",
  urban: "Towns",
  water: "Open water",
};

/** Making a format takes far longer than using one, and a map labels every cell. */
const FIXED: Intl.NumberFormat[] = [];
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

function localise(value: number | null | undefined, format: Intl.NumberFormat): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  return format
    .format(value)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

export function fixed(value: number | null | undefined, digits = 0): string {
  FIXED[digits] ??= new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return localise(value, FIXED[digits]);
}

/** Three significant digits, or all before the point. */
export function short(value: number | null | undefined): string {
  return Math.abs(value ?? 0) >= 100 ? fixed(value) : localise(value, SHORT);
}

export function percent(share: number, digits = 0): string {
  return `${fixed(100 * share, digits)}\u00a0%`;
}

export function timeLabel(time: number): string {
  return new Date(time).toISOString().slice(0, 16).replace("T00:00", "").replace("T", " ");
}

export function rangeLabel({ start, end }: DateRange): string {
  return `${start} to ${end}`;
}

export function withUnit({ label, unit }: { label: string; unit: string }): string {
  return unit ? `${label} (${unit})` : label;
}

export function counted(count: number, noun: string): string {
  return `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}
