import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../lambdas/deployment.ts";
import { node24 } from "../../scripts/emulator/node24.ts";
import { describeIf } from "../support/availability.ts";
import { scratchFolders } from "../support/cli.ts";
import { commandCases } from "./end-to-end/commands.ts";
import { dailyCases, prepareDaily } from "./end-to-end/daily.ts";
import { faultCases } from "./end-to-end/faults.ts";
import { permissionCases } from "./end-to-end/permissions.ts";
import { productCases } from "./end-to-end/products.ts";
import { Cloud, GIVEN_ENDPOINT, OWN_EMULATOR } from "./support/cloud.ts";

// One deployment serves all cases, because it takes longer than most of them.
describeIf(GIVEN_ENDPOINT ?? OWN_EMULATOR.install(), "Python, for the emulator", "the stack in an emulator", () => {
  const newFolder = scratchFolders();
  const cloud = new Cloud();
  beforeAll(async () => {
    await cloud.start(newFolder);
    await cloud.deploy(await prepareDaily(cloud));
  });
  afterAll(() => cloud.stop());

  describe("products", () => productCases(cloud));
  describe("submit, status and stop", () => commandCases(cloud));
  describe("the daily run", () => dailyCases(cloud));

  // These need the proxy between the functions and the emulator, so the suite must have started the emulator itself.
  if (GIVEN_ENDPOINT) return;
  describe("faults", () => faultCases(cloud));
  describe("permissions", () => permissionCases(cloud));
  describeIf(node24(), "Node 24, from npm", "the bundles", () => {
    it("have all run on Node 24", () => {
      const seen = new Set(cloud.proxy.calls.map(({ caller, node }) => `${caller} ${node}`));
      expect(seen).toEqual(new Set(FUNCTION_NAMES.map((name) => `${name} 24`)));
    });
  });
});
