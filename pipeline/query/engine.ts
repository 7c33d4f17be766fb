import { createRequire } from "node:module";
import type { Connection } from "../../presentation/sql/connection.js";

const require = createRequire(import.meta.url);

/** DuckDB in this thread, with nothing on disk. */
export async function connect(): Promise<Connection> {
  const duckdb: typeof import("@duckdb/duckdb-wasm/blocking") = require("@duckdb/duckdb-wasm/blocking");
  const [mvp, eh] = ["mvp", "eh"].map((build) => ({
    mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${build}.wasm`),
    mainWorker: "",
  }));
  const database = await duckdb.createDuckDB({ mvp, eh }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await database.instantiate();
  database.open({});
  return database.connect();
}
