import type { Answer } from "../../presentation/sql/answer.js";
import type { TableInfo } from "../../presentation/sql/catalogue.js";
import { Database } from "../../presentation/sql/database.js";

export type Files = Record<string, { href: string; arrayBuffer(): Promise<ArrayBuffer> }>;

/** The page's one DuckDB, which starts when it is first needed and does one piece of work at a time. */
export class Session {
  private database: Promise<Database> | undefined;
  private life = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tables: readonly TableInfo[],
    private readonly files: Files,
  ) {}

  get started(): boolean {
    return this.database !== undefined;
  }

  /** The answer replaces the one that had this `name`. */
  ask(sql: string, name: string): Promise<Answer> {
    return this.inTurn(async () => {
      this.database ??= this.open();
      return (await this.database).ask(sql, name);
    });
  }

  /** Fails if the session is stopped first, since an ended worker never replies. */
  inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const { signal } = this.life;
    const done = new Promise<Value>((resolve, reject) => {
      const stopped = (): void => reject(signal.reason);
      signal.addEventListener("abort", stopped);
      this.queue
        .then(() => (signal.aborted ? undefined : work().then(resolve, reject)))
        .finally(() => signal.removeEventListener("abort", stopped));
    });
    this.queue = done.catch(() => {});
    return done;
  }

  /** A running query cannot be interrupted, so the engine ends with it. */
  stop(reason = "The query was stopped."): void {
    this.life.abort(new Error(reason));
    this.life = new AbortController();
    this.database = undefined;
  }

  private async open(): Promise<Database> {
    const { signal } = this.life;
    try {
      const { connect } = await import("./engine.js");
      const connection = await connect(this.files["duckdb.worker.js"].href, signal);
      const read = async (table: string): Promise<Uint8Array> =>
        new Uint8Array(await this.files[`${table}.arrows`].arrayBuffer());
      return await Database.open(connection, this.tables, read);
    } catch (error) {
      if (!signal.aborted) this.stop(`DuckDB could not be loaded. ${(error as Error).message} Try again.`);
      throw error;
    }
  }
}
