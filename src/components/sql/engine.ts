import { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
import type { Connection } from "../../presentation/sql/connection.js";

/** DuckDB from this site's own files, in a worker that ends when `signal` says so. */
export async function connect(workerUrl: string, signal: AbortSignal): Promise<Connection> {
  signal.throwIfAborted();
  const worker = new Worker(workerUrl);
  signal.addEventListener("abort", () => worker.terminate());
  // DuckDB waits for ever on a worker or a module that does not arrive, so both are watched here.
  const lost = new Promise<never>((_, reject) =>
    worker.addEventListener("error", () => reject(new Error("Its worker failed."))),
  );
  const start = async (): Promise<Connection> => {
    const response = await fetch(import.meta.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm"), { signal });
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    const url = URL.createObjectURL(new Blob([await response.arrayBuffer()], { type: "application/wasm" }));
    const database = new AsyncDuckDB(new VoidLogger(), worker);
    await database.instantiate(url);
    URL.revokeObjectURL(url);
    await database.open({});
    return database.connect();
  };
  return Promise.race([start(), lost]);
}
