/** The part that we use of an Arrow table from DuckDB. */
export interface Result {
  schema: { fields: { name: string }[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

/** DuckDB-Wasm's connection, which blocks in Node and is asynchronous in a browser. */
export interface Connection {
  query(sql: string): Result | Promise<Result>;
  insertArrowFromIPCStream(bytes: Uint8Array, options: { name: string }): void | Promise<void>;
}

/** Column by column. */
export function valuesOf<Value = unknown>(result: Result): Value[][] {
  return result.schema.fields.map((_, index) => [...(result.getChildAt(index) ?? [])] as Value[]);
}
