// Loads danfo without the packages that take most of its loading time, and that few of its methods call.
import Module, { createRequire } from "node:module";

export type Danfo = typeof import("danfojs-node");

const DEFERRED = ["mathjs", "xlsx", "request"];

export const requireHere: NodeJS.Require = createRequire(import.meta.url);

/** Stands for a package until one of its members is read. danfo reads them only inside its methods. */
function deferred(load: () => Record<PropertyKey, unknown>): object {
  // `__esModule` is the one question that danfo asks as it loads, to learn where the default export is.
  return new Proxy(
    {},
    { get: (_, key) => key === "__esModule" || (key === "default" ? load() : load()[key]) },
  );
}

/** Loading is synchronous, so no other code meets the changed `require`. */
export function requireDanfo(): Danfo {
  const plain = Module.prototype.require;
  Module.prototype.require = function (this: Module, id: string) {
    const load = () => plain.call(this, id);
    return DEFERRED.includes(id) && /[\\/]danfojs-base[\\/]/.test(this.filename)
      ? deferred(load)
      : load();
  };
  try {
    return requireHere("danfojs-node");
  } finally {
    Module.prototype.require = plain;
  }
}
