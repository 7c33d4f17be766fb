/** The part of UDUNITS' grammar that weather needs, such as "kg m-2 s-1", "mm/day" and "J m**-2". */
import { SECONDS_PER_DAY } from "../../model/core/time.js";

export interface Conversion {
  scale: number;
  offset: number;
}

/** A multiple of SI's units, and their powers. */
type Unit = [factor: number, kg: number, m: number, s: number];

const SYMBOLS: Record<string, Unit> = {
  "kg Kg": [1, 1, 0, 0],
  g: [1e-3, 1, 0, 0],
  "m meter meters metre metres gpm": [1, 0, 1, 0],
  km: [1e3, 0, 1, 0],
  cm: [1e-2, 0, 1, 0],
  "mm millimeter millimeters millimetre millimetres": [1e-3, 0, 1, 0],
  "in inch inches": [0.0254, 0, 1, 0],
  "ft foot feet": [0.3048, 0, 1, 0],
  "s sec second seconds": [1, 0, 0, 1],
  "min minute minutes": [60, 0, 0, 1],
  "h hr hour hours": [3600, 0, 0, 1],
  "d day days 日": [SECONDS_PER_DAY, 0, 0, 1],
  "kt knot knots": [1852 / 3600, 0, 1, -1],
  "W watt watts": [1, 1, 2, -3],
  J: [1, 1, 2, -2],
  kJ: [1e3, 1, 2, -2],
  MJ: [1e6, 1, 2, -2],
};
const UNITS = new Map(
  Object.entries(SYMBOLS).flatMap(([spellings, unit]) => spellings.split(" ").map((symbol) => [symbol, unit] as const)),
);

function parse(text: string): Unit | undefined {
  const terms = text
    .normalize("NFKC")
    .replaceAll("−", "-")
    .replace(/ of water equivalent|\*\*|\^/g, "")
    .replace(/^ms-1$/, "m s-1")
    .replace(/^(W|[kM]?J|kg)m/, "$1 m")
    .replace(/ *\/ *| per /g, " /")
    .split(/[ .*·]+/);
  const unit: Unit = [1, 0, 0, 0];
  for (const term of terms) {
    const [, divides, symbol, power = 1] = /^(\/?)([a-zA-Z日]+)([+-]?\d)?$/.exec(term) ?? [];
    const known = UNITS.get(symbol);
    if (!known) return undefined;
    const exponent = Number(power) * (divides ? -1 : 1);
    unit[0] *= known[0] ** exponent;
    for (const base of [1, 2, 3]) unit[base] += known[base] * exponent;
  }
  return unit;
}

/** How many of `to` one `from` is, if they measure the same thing. */
export function ratio(from: string, to: string): number | undefined {
  const [given, wanted] = [parse(from), parse(to)];
  if (!given || !wanted || [1, 2, 3].some((base) => given[base] !== wanted[base])) return undefined;
  return given[0] / wanted[0];
}

export function toCelsius(units: string): Conversion | undefined {
  const scale = units
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^(degrees?|deg\.?|°)[ _]?/, "");
  if (scale === "c" || scale === "celsius") return { scale: 1, offset: 0 };
  if (scale === "k" || scale === "kelvin") return { scale: 1, offset: -273.15 };
  return scale === "f" || scale === "fahrenheit" ? { scale: 5 / 9, offset: -160 / 9 } : undefined;
}
