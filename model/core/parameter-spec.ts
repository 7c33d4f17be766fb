export type Bounds = readonly [lowest: number, highest: number];

export interface ParameterSpec {
  label: string;
  unit: string;
  default: number;
  /** The default with the published soil column, where it differs. */
  published?: number;
  /** The default with the tank model, where it differs. */
  tank?: number;
  /** Where calibration searches unless a study says otherwise. */
  bounds: Bounds;
  /** What the equations can take. Unless given: above 0 on a log scale, else 0 or more. */
  limits?: Bounds;
  /** Whether ratios of it matter more than differences. */
  log?: boolean;
  /** The methods that use it, where only one of a choice does. */
  soil?: "bypass" | "published";
  heat_balance?: "single_layer" | "two_layer";
  snowfall?: "precipitation" | "depth";
  paddy?: "module" | "pothole" | "curve_number";
  routing?: "variable_storage" | "muskingum";
  nitrate?: "none" | "experimental";
  description: string;
  source: string;
}

type Details = Omit<ParameterSpec, "label" | "unit" | "default" | "bounds" | "log">;

/** Declares a parameter by its label, unit, default and bounds. */
export function linear(label: string, unit: string, value: number, bounds: Bounds, details: Details): ParameterSpec {
  return { label, unit, default: value, bounds, ...details };
}

/** The same for one that is searched on a log scale. */
export function logarithmic(...declaration: Parameters<typeof linear>): ParameterSpec {
  return { ...linear(...declaration), log: true };
}

export function limitsOf(spec: ParameterSpec): Bounds {
  return spec.limits ?? [spec.log ? 1e-6 : 0, 1e6];
}

export const CONDITIONS = ["soil", "heat_balance", "snowfall", "paddy", "routing", "nitrate"] as const;

/** The same parameters, used only under `condition`, unless one states its own. */
export function onlyWith<Name extends string>(
  condition: Pick<ParameterSpec, (typeof CONDITIONS)[number]>,
  specs: Record<Name, ParameterSpec>,
): Record<Name, ParameterSpec> {
  const entries = Object.entries<ParameterSpec>(specs).map(([name, spec]) => [name, { ...condition, ...spec }]);
  return Object.fromEntries(entries);
}

/** A value for each of some declared parameters. */
export type Values<Specs> = Record<keyof Specs, number>;
