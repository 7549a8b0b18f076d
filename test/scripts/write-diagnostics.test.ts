import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { CATALOGUE } from "../../core/base/catalogue/index.ts";
import { DIAGNOSTICS_PATH, diagnosticsPage } from "../../scripts/write-diagnostics.ts";

it("docs/diagnostics.md is current", () => {
  const page = readFileSync(DIAGNOSTICS_PATH, "utf8").replaceAll("\r\n", "\n");
  expect(page, "run `npm run docs`").toBe(diagnosticsPage());
});

it("every code of the catalogue's files is in it once", async () => {
  const folder = new URL("../../core/base/catalogue/", import.meta.url);
  const names = readdirSync(folder).filter((name) => name !== "index.ts");
  const modules = await Promise.all(names.map((name) => import(new URL(name, folder).href)));
  const codes = modules.flatMap((module) => Object.values(module).flatMap(Object.keys));
  expect(codes.sort()).toEqual(Object.keys(CATALOGUE).sort());
});
