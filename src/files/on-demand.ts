import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

// Most commands need none of these, and together they take longer to load than Node takes to start.
export const yaml = (): typeof import("yaml") => require("yaml");
export const papaparse = (): typeof import("papaparse") => require("papaparse");
export const fflate = (): typeof import("fflate") => require("fflate");
export const fzstd = (): typeof import("fzstd") => require("fzstd");
export const saxes = (): typeof import("saxes") => require("saxes");
export const luxon = (): typeof import("luxon") => require("luxon");
export const proj4 = (): typeof import("proj4") => require("proj4");
export const sucrase = (): typeof import("sucrase") => require("sucrase");
