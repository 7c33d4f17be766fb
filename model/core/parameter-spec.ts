import type { Methods, ModelName } from "../basin/methods.js";

export interface ParameterSpec {
  label: string;
  unit: string;
  default: number;
  /** The default with the published soil column, where it differs. */
  published?: number;
  /** The default with the tank model, where it differs. */
  tank?: number;
  /** Where calibration searches unless a study says otherwise. */
  bounds: readonly [number, number];
  /** What the equations can take. Unless given: above 0 on a log scale, else 0 or more. */
  limits?: readonly [number, number];
  /** Whether ratios of it matter more than differences. */
  log?: boolean;
  /** The soil column that uses it, if only one does. */
  soil?: Methods["soil"];
  /** Likewise the model, and the other methods. */
  model?: ModelName;
  heat_balance?: Methods["heat_balance"];
  snowfall?: Methods["snowfall"];
  paddy?: Methods["paddy"];
  routing?: Methods["routing"];
  nitrate?: Methods["nitrate"];
  /** The models that use it, if several do and some do not. */
  models?: readonly ModelName[];
  description: string;
  source: string;
}

export function limitsOf(spec: ParameterSpec): readonly [number, number] {
  return spec.limits ?? [spec.log ? 1e-6 : 0, 1e6];
}

export const CONDITIONS = ["model", "soil", "heat_balance", "snowfall", "paddy", "routing", "nitrate"] as const;

/** The same parameters, used only under `condition`, unless one states its own. */
export function onlyWith<Name extends string>(
  condition: Pick<ParameterSpec, (typeof CONDITIONS)[number] | "models">,
  specs: Record<Name, ParameterSpec>,
): Record<Name, ParameterSpec> {
  const entries = Object.entries<ParameterSpec>(specs).map(([name, spec]) => [name, { ...condition, ...spec }]);
  return Object.fromEntries(entries);
}
