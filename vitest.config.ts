import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // `npm test` leaves out both, and `npm run test:slow` runs them.
    tags: [
      { name: "slow", description: "Starts another process." },
      { name: "long", description: "Reruns simulations that take seconds each." },
    ],
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The default, one second, is less than a busy machine may take to draw a page.
    expect: { poll: { timeout: 60_000 } },
  },
});
