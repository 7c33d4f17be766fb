interface Described {
  label: string;
  unit: string;
  description: string;
}

/** Each substance is told by its unit, which is over a cell's area, and has a balance of its own. */
export const SUBSTANCES = {
  water: { unit: "mm", suffix: "mm" },
  sediment: { unit: "t/ha", suffix: "t_ha" },
  nitrate: { unit: "kg/ha", suffix: "kg_ha" },
} as const;
export type Substance = keyof typeof SUBSTANCES;
type BalancedUnit = (typeof SUBSTANCES)[Substance]["unit"];

interface Carried extends Described {
  /** A saved state may lack it, and it then starts at 0. */
  optional?: boolean;
  /** It may be negative. */
  signed?: boolean;
}

/** What a cell holds. A deficit is water that it lacks. */
export interface StoreSpec extends Carried {
  /** What a cell must have to hold it, where not every cell does. */
  holder?: string;
  role: "store" | "deficit";
  unit: BalancedUnit;
}

/** What a cell remembers from step to step, other than water. */
export interface MemorySpec extends Carried {
  role: "memory";
}

/** What moves during a step. It enters the balance if it crosses the basin's boundary. */
export interface FluxSpec extends Described {
  role: "flux";
  unit: BalancedUnit;
  boundary?: "in" | "out";
}

/** A value that describes a step and is not carried to the next. */
export interface DiagnosticSpec extends Described {
  role: "diagnostic";
}

export type VariableSpec = StoreSpec | MemorySpec | FluxSpec | DiagnosticSpec;

/** A part's variables. Its arrays, its saved state, its balance and its result tables all follow from this. */
export type Variables = Record<string, VariableSpec>;

export function store(label: string, description: string): StoreSpec {
  return { role: "store", unit: "mm", label, description };
}

export function memory(label: string, unit: string, description: string): MemorySpec {
  return { role: "memory", unit, label, description };
}

export function flux(label: string, description: string, boundary?: "in" | "out"): FluxSpec {
  return { role: "flux", unit: "mm", label, description, boundary };
}

export function diagnostic(label: string, unit: string, description: string): DiagnosticSpec {
  return { role: "diagnostic", unit, label, description };
}

export function pick<All, Name extends keyof All>(all: All, names: readonly Name[]): Pick<All, Name> {
  return Object.fromEntries(names.map((name) => [name, all[name]])) as Pick<All, Name>;
}

export function namesOf<Name extends string>(variables: Record<Name, unknown>): Name[] {
  return Object.keys(variables) as Name[];
}
