import { format } from "node:util";
import {
  type Conversion,
  type Converter,
  createConverter,
  createExecutor,
  createHandler,
  type Executor,
  type Handler,
} from "./tslab.js";

/** Checks the types of cells with tslab's compiler, and remembers those of their variables. It runs nothing. */
export class CellTypes {
  /** Completes and inspects code. */
  readonly handler: Handler;
  private readonly converter = createConverter(false);
  private readonly executor: Executor;
  private declarations = "";
  private latest: Conversion | undefined;

  constructor() {
    const { converter } = this;
    const node: Converter = {
      ...converter,
      convert: (_, source) => {
        this.latest = converter.convert(this.declarations, source);
        // With no output, the executor only takes note of the files that the cell imports.
        return { ...this.latest, output: undefined, diagnostics: [] };
      },
      inspect: (_, ...place) => converter.inspect(this.declarations, ...place),
      complete: (_, ...place) => converter.complete(this.declarations, ...place),
    };
    let browser: Converter | undefined;
    const converters = {
      node,
      get browser() {
        browser ??= createConverter(true);
        return browser;
      },
    };
    this.executor = createExecutor(converters, {
      error: (...parts) => void process.stderr.write(`${format(...parts)}\n`),
    });
    this.handler = createHandler(this.executor);
  }

  /** Undefined for a cell that is a module. It is kept for others to import, and its faults are printed. */
  async check(source: string): Promise<Conversion | undefined> {
    this.latest = undefined;
    await this.executor.execute(source);
    return this.latest;
  }

  /** Lets later cells use what a cell declared. Of one that failed, only `part` counts, if that compiles alone. */
  adopt(whole: Conversion, part?: string): void {
    const ran = part === undefined ? whole : this.converter.convert(this.declarations, part);
    this.declarations = ran.declOutput ?? whole.declOutput ?? "";
  }
}
