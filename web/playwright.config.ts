import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { leanChromiumOptions } from "./scripts/browsers";

export default defineConfig({
  testDir: "tests",
  globalSetup: "./tests/server.ts",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: Math.min(2, availableParallelism()),
  fullyParallel: true,
  reporter: "list",
  forbidOnly: true,
  use: { launchOptions: leanChromiumOptions(), actionTimeout: 30_000 },
});
