import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resultHashes, scratchFolders, zerodiff } from "../support/cli.ts";
import { tinyArchive } from "../support/pipeline.ts";

const scratch = scratchFolders();

it("reports on the results of ppp, and says which day is gone", async () => {
  const [archive, out] = [scratch(), scratch()];
  for (const [name, bytes] of tinyArchive({ stations: 1 })) writeFileSync(join(archive, name), bytes);
  await zerodiff(["ppp", archive, "--products", archive, "--out", out, "--jobs", "1"]);
  expect(existsSync(join(out, "index.html"))).toBe(false);

  expect(await zerodiff(["report", out])).toMatchObject({ status: 0, stdout: `${out}/index.html\n`, stderr: "" });
  const hashes = resultHashes(out);
  expect(Object.keys(hashes)).toEqual(
    expect.arrayContaining([
      "index.html",
      "report/stations/S001.html",
      "report/days/2024-03-02.html",
      "2024/062/stations/S001/plots.html",
    ]),
  );
  await zerodiff(["report", out]);
  expect(resultHashes(out)).toEqual(hashes);

  rmSync(join(out, "2024/061"), { recursive: true });
  expect(await zerodiff(["report", out])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*2024\/061\/summary.json/),
  });
});

it("refuses a folder without results, and leaves it empty", async () => {
  const out = scratch();
  expect(await zerodiff(["report", out])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/summary\.json.*results-missing/),
  });
  expect(resultHashes(out)).toEqual({});
});
