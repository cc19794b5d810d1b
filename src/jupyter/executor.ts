import { createRequire } from "node:module";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { loadDanfo } from "../study/frame.js";
import { interruptibly } from "../study/interruptibly.js";
import { CellScope } from "./cell-scope.js";
import type { CellTypes } from "./cell-types.js";
import { type CellHost, compileCell } from "./compile-cell.js";
import { type CellError, CellSources, compileError, INTERRUPTION } from "./kernel-errors.js";
import { type Conversion, cellRequire, typescript } from "./tslab.js";

export type Outcome = { readonly value?: unknown; readonly error?: CellError };

/** A loop that awaits only what is ready would never let an interrupt in. It is paused this often. */
const PAUSE_EVERY_MS = 50;

/** Namespaces and decorators need the full compiler, which does not keep the lines. */
const NEEDS_COMPILER = /^\s*((export )?(namespace|module) [\w$.]+\s*\{|@[\w$])/m;

function withFullCompiler(source: string): string {
  const { transpileModule, ScriptTarget, ModuleKind } = typescript();
  const compilerOptions = {
    target: ScriptTarget.ES2022,
    module: ModuleKind.ESNext,
    experimentalDecorators: true,
    verbatimModuleSyntax: true,
  };
  return transpileModule(source, { compilerOptions }).outputText;
}

const STILL_OPEN =
  "A promise, whose work goes on. To wait for its result, put `await` before the call.";

/** Checks and runs a notebook's cells, one at a time. */
export class Executor {
  readonly sources = new CellSources();
  private readonly require: NodeJS.Require;
  private readonly scope: CellScope;
  private running: AbortController | undefined;
  private pausedAt = 0;

  /** Without `types`, cells run unchecked, and can import no TypeScript. */
  constructor(private readonly types?: CellTypes) {
    this.require = types ? cellRequire() : createRequire(join(process.cwd(), "cell.js"));
    this.scope = new CellScope(this.require);
  }

  interrupt(): void {
    this.running?.abort(new Error(INTERRUPTION));
  }

  /** `label` is what errors call the cell. It ends once `settled` does, for the work that it did not await. */
  async execute(source: string, label: string, settled: () => Promise<void>): Promise<Outcome> {
    const running = new AbortController();
    this.running = running;
    const interrupted = new Promise<never>((_, reject) => {
      running.signal.onabort = () => reject(running.signal.reason);
    });
    interrupted.catch(() => {});
    let checked: Conversion | undefined;
    let lines: readonly number[] = [];
    let reached = 0;
    const code = NEEDS_COMPILER.test(source) ? withFullCompiler(source) : source;
    const address = this.sources.add(label, code);
    try {
      checked = this.types ? await this.types.check(source) : { diagnostics: [], output: source };
      if (checked === undefined) return {};
      if (checked.diagnostics.length > 0)
        return { error: compileError(checked.diagnostics, source) };
      const { body, declared, statements } = compileCell(code);
      lines = statements.map(({ line }) => line);
      this.scope.declare(declared.keys());
      const start = this.scope.evaluate(
        `async (__cell) => { ${body}\n}\n//# sourceURL=${address}`,
      ) as (host: CellHost) => Promise<[unknown] | undefined>;
      const { output = "" } = checked;
      const host: CellHost = {
        import: (module) => this.import(module, output),
        at(statement) {
          reached = statement;
        },
        wait: (value) => this.wait(value),
      };
      const [value] = (await Promise.race([interruptibly(() => start(host)), interrupted])) ?? [];
      // If it fails, that is the cell's error, and not a stray one.
      if (value instanceof Promise) value.catch(() => {});
      await Promise.race([settled(), interrupted]);
      const result =
        value instanceof Promise ? await Promise.race([value, nextTurn(STILL_OPEN)]) : value;
      this.types?.adopt(checked);
      return { value: result };
    } catch (thrown) {
      if (checked && lines.length > 0) {
        const sharesLine = lines[reached] === lines[reached - 1];
        const ran = source.split("\n", lines[reached] - 1).join("\n");
        this.types?.adopt(checked, sharesLine || code !== source ? undefined : ran);
      }
      await Promise.race([settled(), interrupted]).catch(() => {});
      return { error: this.sources.errorOf(thrown, { address, line: lines[reached] }) };
    } finally {
      this.running = undefined;
    }
  }

  /** The value of one of JavaScript's expressions, among the cells' variables. */
  evaluate(expression: string): unknown {
    return interruptibly(() => this.scope.evaluate(`(${expression}\n)`));
  }

  private import(module: string, output: string): unknown {
    try {
      if (module === "danfojs-node") loadDanfo();
      return this.require(module);
    } catch (error) {
      // The compiler drops the import of a module from which only types are taken.
      if (output.includes(module) || (error as { code?: string }).code !== "MODULE_NOT_FOUND")
        throw error;
      return {};
    }
  }

  /** What is awaited in a cell that is then interrupted never arrives, so a loop stops even if it catches errors. */
  private async wait(value: unknown): Promise<unknown> {
    const signal = this.running?.signal;
    const [result] = await Promise.allSettled([value]);
    if (performance.now() - this.pausedAt > PAUSE_EVERY_MS) {
      await nextTurn();
      this.pausedAt = performance.now();
    }
    if (signal?.aborted) return new Promise(() => {});
    if (result.status === "rejected") throw result.reason;
    return result.value;
  }
}
