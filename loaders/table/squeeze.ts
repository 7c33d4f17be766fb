import { tidy } from "../text.js";

/** Case, spaces and punctuation do not matter in a heading, so "Discharge (m³/s)" is `discharge_m3s`. */
export function squeeze(heading: string): string {
  return tidy(heading)
    .normalize("NFKC")
    .toLowerCase()
    .replace("%", "pct")
    .replace(/[^\p{L}\p{N}]/gu, "");
}
