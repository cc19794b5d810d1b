// Runs a notebook's cells. The browser's pages and the grader both use it, so the two agree.
import inspect from "object-inspect";
import { type CellHost, type CompiledCell, compileCell } from "../jupyter/compile-cell.js";
import { checkEqual, checkThat, isFailedCheck, testSeed } from "./checks.js";

export interface CellCode {
  readonly source: string;
  /** A test or a locked cell. A student's declarations cannot change what its own names mean. */
  readonly isTeachers: boolean;
}

export interface CellFault {
  readonly message: string;
  /** Where it arose: the key of a cell, which may be an earlier one, and a line from 1. */
  readonly at?: { readonly cell: string; readonly line: number };
}

export type CellOutcome = { readonly value?: unknown; readonly fault?: CellFault };

type Scope = Record<string, unknown>;

interface Declarations extends Pick<CompiledCell, "declared"> {
  readonly isTeachers: boolean;
  /** Those of its variables that have a value by now. */
  readonly values: Scope;
  /** What the cell's own code sees of them. */
  readonly scope: Scope;
}

const ADDRESS = /coopcache-cell-([\w-]+):(\d+)/;

// A student's declaration of a check, or of a name such as Math, does not reach the teacher's cells.
const GLOBALS = globalThis as Scope;
const CHECKS: Scope = { checkEqual, checkThat, testSeed };

function faultOf(thrown: unknown): CellFault {
  if (!(thrown instanceof Error)) return { message: `It threw ${inspect(thrown)}.` };
  const { name, message, stack, cause } = thrown;
  const place = ADDRESS.exec(`${cause instanceof Error ? cause.stack : ""}\n${stack}`);
  const isPlain = isFailedCheck(thrown) || name === "Error" || name === "InputError";
  return {
    message: isPlain ? message : `${name}: ${message}`,
    at: place ? { cell: place[1], line: Number(place[2]) } : undefined,
  };
}

const define = (scope: Scope, name: string, binding: PropertyDescriptor): void =>
  void Object.defineProperty(scope, name, { ...binding, configurable: true, enumerable: true });

/** One of a cell's variables, which keeps JavaScript's rules for `let` and `const`. */
function bindingOf({ declared, values }: Declarations, name: string): PropertyDescriptor {
  return {
    get() {
      if (name in values) return values[name];
      throw new ReferenceError(`Cannot access '${name}' before initialization`);
    },
    set(value) {
      if (name in values && declared.get(name) === "const")
        throw new TypeError("Assignment to constant variable.");
      values[name] = value;
    },
  };
}

/** What a cell declares; nothing if it does not compile. */
export function namesDeclaredIn(source: string): readonly string[] {
  try {
    return [...compileCell(source).declared.keys()];
  } catch {
    return [];
  }
}

export class CellRunner {
  /** By the cells' keys, in the order in which they ran. */
  private readonly declarations = new Map<string, Declarations>();
  private readonly everyones: Scope = Object.create(null);
  /** The teacher's cells look here first. */
  private readonly teachers: Scope = Object.create(null);

  /** `answers` are the names that the student is asked to declare. */
  constructor(
    private readonly load: (module: string) => unknown,
    private readonly answers: readonly string[],
  ) {}

  /** Drops what any other cell has declared. */
  keepOnly(keys: readonly string[]): void {
    for (const key of this.declarations.keys())
      if (!keys.includes(key)) this.declarations.delete(key);
    this.bind();
  }

  /** A key is made of letters, digits and hyphens. */
  async run(key: string, { source, isTeachers }: CellCode): Promise<CellOutcome> {
    let compiled: CompiledCell;
    try {
      compiled = compileCell(source);
    } catch (error) {
      const { message, loc } = error as Error & { loc?: { line: number } };
      const words = `SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`;
      return { fault: { message: words, at: { cell: key, line: loc?.line ?? 1 } } };
    }
    const { body, declared } = compiled;
    const own = { isTeachers, declared, values: Object.create(null), scope: Object.create(null) };
    for (const [name, kind] of declared) {
      if (kind === "var") own.values[name] = undefined;
      define(own.scope, name, bindingOf(own, name));
    }
    const scopes = `with (__everyones) ${isTeachers ? "with (__teachers)" : ""} with (__own)`;
    const host: CellHost = { import: this.load, at() {}, wait: (value) => value };
    try {
      // biome-ignore lint/security/noGlobalEval: to run the cell is the point, and only this form keeps its line numbers
      const start = globalThis.eval(
        `(function (__everyones, __teachers, __own, __cell) { ${scopes} return (async () => { "use strict"; ${body}\n})(); })\n//# sourceURL=coopcache-cell-${key}`,
      );
      this.declarations.delete(key);
      this.declarations.set(key, own);
      const [value] = (await start(this.everyones, this.teachers, own.scope, host)) ?? [];
      return { value: await value };
    } catch (thrown) {
      return { fault: faultOf(thrown) };
    } finally {
      this.bind();
    }
  }

  private bind(): void {
    const { everyones, teachers, answers } = this;
    for (const scope of [everyones, teachers]) for (const name in scope) delete scope[name];
    for (const cell of this.declarations.values()) {
      const { isTeachers, declared, values } = cell;
      for (const name in values) {
        const binding = bindingOf(cell, name);
        const isFixed = isTeachers && declared.get(name) !== "let" && declared.get(name) !== "var";
        define(everyones, name, isFixed ? { get: binding.get } : binding);
        if (answers.includes(name)) continue;
        if (isTeachers) define(teachers, name, binding);
        else if (
          !(name in teachers) &&
          (Object.hasOwn(CHECKS, name) || (/^[A-Z]/.test(name) && name in GLOBALS))
        )
          define(teachers, name, { value: CHECKS[name] ?? GLOBALS[name] });
      }
    }
    // From now on a student's cell finds its names among everyone's, and so sees later declarations.
    for (const { isTeachers, values, scope } of this.declarations.values())
      if (!isTeachers) for (const name in values) delete scope[name];
  }
}
