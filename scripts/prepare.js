// npm runs this after an install, but `npx coopcache` in a fresh clone runs it with nothing installed.
import { existsSync } from "node:fs";

const hasBuildTools = existsSync(new URL("../node_modules/esbuild", import.meta.url));
await import(hasBuildTools ? "./build.js" : "./setup.js");
