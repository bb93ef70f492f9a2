import { defineConfig } from "vitest/config";

// These install from the registry and take minutes, so only `npm run test:install` runs them.
const INSTALL_TESTS = "test/install/**/*.test.ts";

export default defineConfig(({ mode }) => ({
  test:
    mode === "install"
      ? { include: [INSTALL_TESTS], testTimeout: 900_000, hookTimeout: 300_000 }
      : {
          include: ["test/**/*.test.ts"],
          exclude: [INSTALL_TESTS],
          globalSetup: "test/support/build.ts",
          testTimeout: 120_000,
          hookTimeout: 300_000,
        },
}));
