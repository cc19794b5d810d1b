import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    tags: [{ name: "slow", description: "Starts another process. `npm test` leaves these out." }],
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
