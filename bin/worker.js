import { parentPort, workerData } from "node:worker_threads";

// A worker thread does not inherit the loader that runs TypeScript, so every worker starts here.
const pooled = Array.isArray(workerData);
const { module, tsconfig, data } = pooled ? workerData[1] : workerData;
if (module.endsWith(".ts")) (await import("tsx/esm/api")).register({ tsconfig });
const result = await (await import(module)).default(data);
if (!pooled) parentPort.postMessage(result);

export default result;
