import vm from "node:vm";

type Evaluate = (code: string) => unknown;

const EVALUATOR = "(__code) => eval(__code)";

/**
 * The variables of a notebook. Each name is declared once, in a scope inside that of the earlier
 * ones, so all cells share it. They are not globals, which a library's code could see.
 */
export class CellScope {
  private readonly names = new Set<string>();
  private evaluator: Evaluate;

  constructor(require: (module: string) => unknown) {
    this.evaluator = vm.runInThisContext(`(require, exports) => ${EVALUATOR}`)(require, {});
  }

  declare(names: Iterable<string>): void {
    const added = [...names].filter((name) => !this.names.has(name));
    if (added.length === 0) return;
    this.evaluator = this.evaluator(`let ${added.join()}; ${EVALUATOR}`) as Evaluate;
    for (const name of added) this.names.add(name);
  }

  evaluate(code: string): unknown {
    return this.evaluator(code);
  }
}
