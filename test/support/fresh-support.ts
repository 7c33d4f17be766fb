import { vi } from "vitest";

// The test files share a process and the compiled code, but each needs its own support modules, whose hooks clean up after it.
vi.resetModules();
