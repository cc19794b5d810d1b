import fc from "fast-check";

// Seeded, so that a failure repeats. FUZZ_SEED and FUZZ_RUNS explore further.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 20150801),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
});
