import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { format } from "node:util";
import { packageVersion } from "../files/package.js";
import { CellOutput, type Publish } from "./cell-output.js";
import type { Executor } from "./executor.js";
import type { CellError } from "./kernel-errors.js";
import { LANGUAGE_INFO } from "./language.js";
import type { Handler } from "./tslab.js";
import { DELIMITER, decode, encode, type Parcel, type WireMessage } from "./wire.js";

type Content = WireMessage["content"];
type Answer = (content: Content, publish: Publish) => object | Promise<object>;

/** A front end sends a whole notebook at once, and the rest may still be on its way when a cell fails. */
const STRAGGLER_MS = 50;

/** Answers a front end's requests, as Jupyter's messaging specification (5.3) says. */
export class KernelServer {
  private readonly session = randomUUID();
  private count = 0;
  private turn = Promise.resolve();
  private arrived = 0;
  /** The requests to execute up to this one were waiting when a cell failed. */
  private abortUpTo = 0;
  /** That of the last cell that was not silent. */
  private output: CellOutput | undefined;

  private readonly answers: Record<string, Answer> = {
    kernel_info_request: () => ({
      protocol_version: "5.3",
      implementation: "coopcache",
      implementation_version: packageVersion(),
      language_info: LANGUAGE_INFO,
      banner: "TypeScript",
      help_links: [],
    }),
    is_complete_request: ({ code }) => this.compiler().handleIsComplete({ code: String(code) }),
    complete_request: async (content) =>
      (await import("./help.js")).complete(this.compiler(), content),
    inspect_request: async (content) =>
      (await import("./help.js")).inspect(this.compiler(), content),
    comm_info_request: () => ({ comms: {} }),
    history_request: () => ({ history: [] }),
    interrupt_request: () => {
      process.emit("SIGINT");
      return {};
    },
    shutdown_request: ({ restart }) => {
      // After the reply, which the exit waits to have sent.
      setImmediate(() => process.exit(0));
      return { restart: restart === true };
    },
  };

  constructor(
    private readonly executor: Executor,
    private readonly compiler: () => Handler,
    private readonly key: string,
    private readonly send: (parcel: Parcel) => void,
  ) {}

  /** Cells wait their turn. All else is answered at once, so that help is at hand during a sweep. */
  receive({ channel, frames: received }: Parcel): void {
    const frames = received.map((frame) => Buffer.from(frame));
    const request = decode(this.key, frames);
    if (request === undefined) return;
    const envelope = received.slice(0, frames.map(String).indexOf(DELIMITER));
    const framesOf = (type: string, content: object): string[] =>
      encode(this.key, this.session, type, content, request.header).frames;
    const publish: Publish = (type, content) =>
      this.send({ channel: "iopub", frames: [type, ...framesOf(type, content)] });
    const respond = async (answer: Answer): Promise<void> => {
      publish("status", { execution_state: "busy" });
      let reply: object;
      try {
        reply = { status: "ok", ...(await answer(request.content, publish)) };
      } catch (thrown) {
        reply = { status: "error", ...this.executor.sources.errorOf(thrown) };
      }
      const type = request.type.replace(/request$/, "reply");
      this.send({ channel, frames: [...envelope, ...framesOf(type, reply)] });
      publish("status", { execution_state: "idle" });
    };
    if (request.type === "execute_request") {
      const number = ++this.arrived;
      this.turn = this.turn.then(() =>
        respond(async (content) => {
          const reply =
            number <= this.abortUpTo ? { status: "aborted" } : await this.execute(content, publish);
          return { ...reply, execution_count: this.count };
        }),
      );
    } else if (Object.hasOwn(this.answers, request.type)) void respond(this.answers[request.type]);
  }

  private async execute(content: Content, publishAloud: Publish): Promise<object> {
    const { code, silent, store_history = true, stop_on_error = true } = content;
    const publish: Publish = silent ? () => {} : publishAloud;
    if (store_history && !silent) this.count++;
    publish("execute_input", { code, execution_count: this.count });
    const output = new CellOutput(publish);
    output.capture();
    if (!silent) this.output = output;
    const error = await this.run(String(code), output, publish);
    this.output?.capture();
    if (error === undefined)
      return { payload: [], user_expressions: this.evaluate(content.user_expressions ?? {}) };
    publish("error", error);
    if (stop_on_error && !silent) {
      await sleep(STRAGGLER_MS);
      this.abortUpTo = this.arrived;
    }
    return { status: "error", ...error };
  }

  private async run(
    code: string,
    output: CellOutput,
    publish: Publish,
  ): Promise<CellError | undefined> {
    const label = `cell [${this.count}]`;
    const { value, error } = await this.executor.execute(code, label, () => output.settled());
    if (value === undefined || value === null) return error;
    try {
      const rich =
        typeof value === "object"
          ? await (await import("../project/show.js")).richForm(value)
          : undefined;
      const data = rich ?? { "text/plain": format(value) };
      publish("execute_result", { execution_count: this.count, data, metadata: {} });
      return undefined;
    } catch (thrown) {
      return this.executor.sources.errorOf(thrown);
    }
  }

  private evaluate(expressions: object): object {
    const resultOf = (expression: string): object => {
      try {
        const data = { "text/plain": format(this.executor.evaluate(expression)) };
        return { status: "ok", data, metadata: {} };
      } catch (thrown) {
        return { status: "error", ...this.executor.sources.errorOf(thrown) };
      }
    };
    return Object.fromEntries(
      Object.entries(expressions).map(([name, expression]) => [name, resultOf(expression)]),
    );
  }
}
