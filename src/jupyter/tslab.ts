// The parts of tslab that our kernel is made of. They are not its public interface, so its version is pinned.
import { createRequire } from "node:module";

export const requireAsTslab: NodeJS.Require = createRequire(
  createRequire(import.meta.url).resolve("tslab/dist/main.js"),
);

/** tslab's own build of the compiler. */
export const typescript = (): typeof import("typescript") =>
  requireAsTslab("@tslab/typescript-for-tslab");

export interface Diagnostic {
  /** Counted from 0. */
  readonly start: { readonly line: number; readonly character: number };
  readonly messageText: string;
  /** Given unless it is about the cell. */
  readonly fileName?: string;
}

export interface Conversion {
  readonly diagnostics: readonly Diagnostic[];
  readonly output?: string;
  /** The types of all cells' variables, once this one has run. */
  readonly declOutput?: string;
}

/** Each method is given the types that the earlier cells declared. */
export interface Converter {
  convert(declarations: string, source: string): Conversion;
  inspect(declarations: string, source: string, position: number): unknown;
  complete(declarations: string, source: string, position: number): unknown;
}

export interface Executor {
  execute(source: string): Promise<boolean>;
}

export interface Handler {
  handleIsComplete(request: { code: string }): object;
  handleInspect(request: { code: string; cursor_pos: number }): { data: { "text/plain"?: string } };
  handleComplete(request: { code: string; cursor_pos: number }): {
    cursor_start: number;
    cursor_end: number;
    matches: string[];
  };
}

export const createConverter = (isBrowser: boolean): Converter =>
  requireAsTslab("./converter.js").createConverter({ isJS: false, isBrowser });

export const createExecutor = (
  converters: Record<"node" | "browser", Converter>,
  console: { error(...parts: unknown[]): void },
): Executor => requireAsTslab("./executor.js").createExecutor(process.cwd(), converters, console);

export const createHandler = (executor: Executor): Handler =>
  new (requireAsTslab("./jupyter.js").JupyterHandlerImpl)(executor, false);

/** The executor's `require`, which also knows the TypeScript files that cells import. */
export const cellRequire = (): NodeJS.Require =>
  (globalThis as unknown as { __tslab__: { require: NodeJS.Require } }).__tslab__.require;

/** tslab's `display` and the library, whichever copy a cell imports, both look here for where to write. */
export function setDisplayWriter(writer: object): void {
  requireAsTslab("./jupyter.js").lastWriteDisplayData = writer;
}
