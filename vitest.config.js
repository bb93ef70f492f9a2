import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// These install from the registry and take minutes, so only `npm run test:install` runs them.
const INSTALL_TESTS = "test/install/**/*.test.ts";
// Loading the parser takes seconds, so only the files that replace a module or change the folder get a fresh process.
const ISOLATED_TESTS = [
  "test/cli/api.test.ts",
  "test/linter/{fix,fuzz,lint-text,suppressions}.test.ts",
  "test/syntax/limits.test.ts",
];
const TIMEOUTS = { testTimeout: 120_000, hookTimeout: 300_000 };

export default defineConfig(({ mode }) => ({
  test:
    mode === "install"
      ? { include: [INSTALL_TESTS], testTimeout: 900_000, hookTimeout: 300_000 }
      : {
          globalSetup: "test/support/build.ts",
          maxWorkers: availableParallelism(),
          projects: [
            { test: { ...TIMEOUTS, name: "isolated", include: ISOLATED_TESTS } },
            {
              test: {
                ...TIMEOUTS,
                name: "shared",
                include: ["test/**/*.test.ts"],
                exclude: [INSTALL_TESTS, ...ISOLATED_TESTS],
                isolate: false,
              },
            },
          ],
        },
}));
