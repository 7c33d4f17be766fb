import { InputError } from "../../model/core/errors.js";
import { Answer } from "./answer.js";
import type { TableInfo } from "./catalogue.js";
import { type Connection, valuesOf } from "./connection.js";
import { quoteName, quoteText, splitStatements } from "./statements.js";

/** DuckDB would otherwise fetch extensions and remote files when a query hints at them. */
const OFFLINE = `SET autoinstall_known_extensions = false; SET autoload_known_extensions = false;
  SET enable_external_access = false; SET lock_configuration = true`;
/** A schema of their own keeps answers out of SHOW TABLES. */
const ANSWERS = "answers";
const ARRIVING = "suiden_arriving";

/** A study's tables in DuckDB. All are declared at once, and each is filled when a query first names it. */
export class Database {
  private readonly filled = new Set<string>();

  private constructor(
    private readonly connection: Connection,
    private readonly tables: readonly TableInfo[],
    private readonly read: (table: string) => Promise<Uint8Array>,
  ) {}

  /** `read` gives a table as an Arrow stream. */
  static async open(connection: Connection, tables: readonly TableInfo[], read: Database["read"]): Promise<Database> {
    const declarations = tables.map(
      ({ name, columns }) =>
        `CREATE TABLE ${quoteName(name)} (${columns.map((column) => `${quoteName(column.name)} ${column.type}`).join(", ")})`,
    );
    await connection.query([OFFLINE, `CREATE SCHEMA ${ANSWERS}`, ...declarations].join(";"));
    return new Database(connection, tables, read);
  }

  /** Runs each statement. The answer is the last one's, and lasts until the next with this `name`. */
  async ask(sql: string, name = "answer"): Promise<Answer> {
    const table = `${ANSWERS}.${quoteName(name)}`;
    const statements = splitStatements(sql);
    const last = statements.pop();
    if (!last) throw new InputError("The query is empty. Try: SELECT * FROM flow LIMIT 10");
    await this.fill([...statements, last].join(" "));
    try {
      await this.connection.query(`DROP TABLE IF EXISTS ${table}`);
      for (const statement of statements) await this.connection.query(statement);
      await this.keep(last, table);
      return await Answer.of(this.connection, table);
    } catch (error) {
      throw new InputError(explain((error as Error).message));
    } finally {
      await this.endTransaction();
    }
  }

  /** One left open could block every later query, or roll back the filling of a table. */
  private async endTransaction(): Promise<void> {
    try {
      await this.connection.query("COMMIT");
    } catch {
      // None was open.
    }
  }

  private async fill(sql: string): Promise<void> {
    const words = new Set(sql.toLowerCase().match(/\w+/g));
    for (const { name, rows } of this.tables) {
      if (!words.has(name) || this.filled.has(name) || rows === 0) continue;
      await this.connection.insertArrowFromIPCStream(await this.read(name), { name: ARRIVING });
      await this.connection.query(`INSERT INTO ${quoteName(name)} FROM ${ARRIVING}; DROP TABLE ${ARRIVING}`);
      this.filled.add(name);
    }
  }

  /** The answer stays in DuckDB, which can page it and knows how to write each of its types. */
  private async keep(statement: string, table: string): Promise<void> {
    const store = async (select: string): Promise<string | undefined> => {
      try {
        await this.connection.query(`CREATE TABLE ${table} AS ${select}`);
      } catch (error) {
        return (error as Error).message;
      }
    };
    let fault = await store(`FROM (${statement})`);
    if (fault?.includes("unnamed struct")) fault = await store(`SELECT COLUMNS(*)::VARCHAR FROM (${statement})`);
    if (!fault) return;
    // A query that failed while it ran is not run twice.
    if (!/^(Parser|Binder|Catalog) Error/.test(fault)) throw new Error(fault.replace(/\s*LINE \d+:[\s\S]*/, ""));
    // Run bare, a wrong query fails in the user's own words, and a statement such as EXPLAIN gives its text.
    const result = await this.connection.query(statement);
    const names = result.schema.fields.map(({ name }) => `${quoteName(name)} VARCHAR`);
    await this.connection.query(`CREATE TABLE ${table} (${names.join(", ") || "Success VARCHAR"})`);
    const columns = valuesOf(result);
    const rows = (columns[0] ?? []).map(
      (_, row) => `(${columns.map((column) => (column[row] === null ? "NULL" : quoteText(String(column[row]))))})`,
    );
    if (rows.length > 0) await this.connection.query(`INSERT INTO ${table} VALUES ${rows}`);
  }
}

/** DuckDB's advice to install an extension cannot be followed here. */
function explain(message: string): string {
  const offline = "Queries see only the study's tables: no other files, no network and no extensions.";
  if (/\bextensions?\b|disabled (by|through) configuration/i.test(message))
    return `${message.split("\n")[0]}\n${offline}`;
  return message.trimEnd();
}
