interface Described {
  label: string;
  unit: string;
  description: string;
}

/** Water that a cell holds. A deficit is water that it lacks. */
export interface StoreSpec extends Described {
  role: "store" | "deficit";
  unit: "mm";
}

/** What a cell remembers from step to step, other than water. */
export interface MemorySpec extends Described {
  role: "memory";
}

/** Water that moves during a step. It enters the balance if it crosses the basin's boundary. */
export interface FluxSpec extends Described {
  role: "flux";
  unit: "mm";
  boundary?: "in" | "out";
}

/** A value that describes a step and is not carried to the next. */
export interface DiagnosticSpec extends Described {
  role: "diagnostic";
}

export type VariableSpec = StoreSpec | MemorySpec | FluxSpec | DiagnosticSpec;

/** A model's variables. Its arrays, its saved state, its balance and its result tables all follow from this. */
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
