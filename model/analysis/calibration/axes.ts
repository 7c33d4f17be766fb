import type { Structure } from "../../basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS, type ParameterName, type Parameters } from "../../basin/parameters.js";
import { InputError } from "../../core/errors.js";
import { limitsOf } from "../../core/parameter-spec.js";
import type { Point } from "../../core/search.js";

type Bounds = readonly [number, number];

/** How to fit a parameter: within its own bounds, within these, or by a factor on its value. */
export type Fit = true | false | Bounds | { factor: Bounds };

/** One direction of the search. */
export interface Axis {
  /** A parameter's name, or a pattern with `*`. */
  key: string;
  label: string;
  unit: string;
  names: ParameterName[];
  by: "value" | "factor";
  bounds: Bounds;
  log: boolean;
}

const GROUP_LABELS: Record<string, string> = {
  "root_zone_*": "Root zone capacities",
  "roughness_*": "Hillslope roughness",
  "conductivity_*": "Surface conductivities",
  "canopy_efficiency_*": "Canopy evaporation efficiencies",
  "kc_*": "Crop coefficients",
};

export function matchParameters(key: string): ParameterName[] {
  const pattern = new RegExp(`^${key.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`);
  return PARAMETER_NAMES.filter((name) => pattern.test(name));
}

/** Checks each fit against the registry. A pattern fitted by value gives each of its parameters an axis. */
export function resolveAxes(fits: Record<string, Fit>, base: Parameters, methods: Structure): Axis[] {
  const problems: string[] = [];
  const axes = Object.entries(fits).flatMap(([key, fit]): Axis[] => {
    if (fit === false) return [];
    const names = matchParameters(key).filter((name) => isUsed(name, methods));
    if (names.length === 0)
      problems.push(`calibration.parameters: this study's model and methods use no parameter ${key}. Remove it.`);
    if (fit !== true && "factor" in fit) {
      const label = GROUP_LABELS[key] ?? (names.length === 1 ? PARAMETERS[names[0]].label : key);
      return [{ key, label: `${label}, factor`, unit: "", names, by: "factor", bounds: fit.factor, log: true }];
    }
    return names.map((name) => {
      const { label, unit, bounds: own, log = false } = PARAMETERS[name];
      const bounds = fit === true ? own : fit;
      return { key: name, label, unit, names: [name], by: "value", bounds, log: log && bounds[0] > 0 };
    });
  });
  problems.push(...axes.flatMap((axis) => faultsOf(axis, axes, base)));
  if (axes.length === 0)
    problems.push("calibration.parameters leaves nothing to fit. Name a parameter, or remove the key.");
  if (problems.length > 0) throw new InputError([...new Set(problems)]);
  return axes;
}

function faultsOf(axis: Axis, all: readonly Axis[], base: Parameters): string[] {
  return axis.names.flatMap((name) => {
    if (all.some((other) => other !== axis && other.names.includes(name)))
      return [`calibration.parameters fits ${name} twice. Keep one entry.`];
    if (axis.by === "factor" && base[name] === 0)
      return [`calibration.parameters: a factor cannot move ${name}, which is 0. Give it bounds instead.`];
    const [lowest, highest] = limitsOf(PARAMETERS[name]);
    const reach = axis.bounds.map((bound) => (axis.by === "factor" ? bound * base[name] : bound));
    if (reach.every((value) => value >= lowest && value <= highest)) return [];
    return [
      `calibration.parameters: ${axis.key} takes ${name} from ${reach[0]} to ${reach[1]}, but it must lie from ${lowest} to ${highest}. Narrow the bounds.`,
    ];
  });
}

/** The value or factor at a position from 0 to 1. Six digits keep a parameter file readable and its run exact. */
export function valueAlong({ bounds: [low, high], log }: Axis, position: number): number {
  const value = log ? low * (high / low) ** position : low + (high - low) * position;
  return Math.max(low, Math.min(high, Number(value.toPrecision(6))));
}

/** Where the unfitted parameters lie, held within the bounds. */
export function startingPoint(axes: readonly Axis[], base: Parameters): Point {
  return axes.map(({ by, names, bounds: [low, high], log }) => {
    const value = Math.max(low, Math.min(high, by === "factor" ? 1 : base[names[0]]));
    return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  });
}

/** The parameters that a point sets. */
export function valuesAt(axes: readonly Axis[], base: Parameters, point: Point): Partial<Parameters> {
  const entries = axes.flatMap((axis, i) => {
    const value = valueAlong(axis, point[i]);
    return axis.names.map((name) => [name, axis.by === "factor" ? Number((base[name] * value).toPrecision(6)) : value]);
  });
  return Object.fromEntries(entries);
}
