import type { Methods } from "./methods.js";

export interface ParameterSpec {
  label: string;
  unit: string;
  default: number;
  /** The default with the published soil column, where it differs. */
  published?: number;
  /** Where calibration searches unless a study says otherwise. */
  bounds: readonly [number, number];
  /** What the equations can take. Unless given: above 0 on a log scale, else 0 or more. */
  limits?: readonly [number, number];
  /** Whether ratios of it matter more than differences. */
  log?: boolean;
  /** The soil column that uses it, if only one does. */
  soil?: Methods["soil"];
  description: string;
  source: string;
}

export function limitsOf(spec: ParameterSpec): readonly [number, number] {
  return spec.limits ?? [spec.log ? 1e-6 : 0, 1e6];
}
