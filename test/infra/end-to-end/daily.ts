import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CreateSecretCommand, SecretsManagerClient } from "@aws-sdk/client-secrets-manager";
import { expect, it } from "vitest";
import { parseDay } from "../../../core/base/time.ts";
import { dayFolder, networkFolder } from "../../../core/pipeline/layout.ts";
import { createMemoryStore } from "../../../core/pipeline/memory-store.ts";
import { listAll } from "../../../core/pipeline/records.ts";
import { createS3Store } from "../../../lambdas/s3-store.ts";
import { parseS3Url } from "../../../lambdas/s3-url.ts";
import { simulateInto } from "../support/cloud.ts";
import { resolve, resourcesOf } from "../support/template.ts";

const TOKEN = "token-for-the-test";
const DAY_MS = 86_400_000;

/** Observations behind a login, in the layout of CDDIS. */
const published = createMemoryStore();

async function serveObservations() {
  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== `Bearer ${TOKEN}`) return response.writeHead(401).end();
    const [, folder, name] = /^\/data\/daily\/(\d{4}\/\d{3}\/)\d\dd\/(.*)/.exec(request.url) ?? [];
    if (!folder) return response.writeHead(404).end();
    if (name) return response.end(await published.get(`obs/${folder}${name}`));
    const names = (await listAll(published, `obs/${folder}`)).map(({ key }) => key.split("/").at(-1));
    return response.end(`<title>Index of</title>${names.map((file) => `<a href="${file}">${file}</a>`).join("")}`);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** The stack's options for a schedule. A function in a container cannot reach a server here, so it gets only S3. */
export async function prepareDaily(cloud) {
  const sources = [`${cloud.readable}published`];
  // An emulator fires schedules, and this one must not start a run in the middle of another case.
  const options = { daily: join(cloud.newFolder(), "daily.yaml"), schedule: "cron(0 6 1 1 ? 2199)" };
  if (cloud.emulator) {
    const origin = await serveObservations();
    await new SecretsManagerClient().send(new CreateSecretCommand({ Name: cloud.name, SecretString: TOKEN }));
    Object.assign(options, { earthdataSecret: cloud.name, earthdataOrigin: origin });
    sources.push(`cddis=${origin}`);
  }
  writeFileSync(
    options.daily,
    JSON.stringify({ latest: { days: 2, delay: 2, due: 2 }, ingest: { sources, retries: 0 } }),
  );
  return options;
}

export function dailyCases(cloud) {
  it("ingests, counts a missing day, and later takes in a late station and final products", async () => {
    const [[, rule]] = resourcesOf(cloud.stack.template, "AWS::Events::Rule");
    const scheduled = resolve(
      cloud.stack.template,
      rule.Properties.Targets[0].Input,
      parseS3Url(cloud.stack.Results).bucket,
    );
    // The other cases' archives lie under the deployed one.
    const input = { ...JSON.parse(scheduled), archive: cloud.places("daily").archive };

    // The window moves on at midnight.
    const untilMidnightMs = DAY_MS - (Date.now() % DAY_MS);
    if (untilMidnightMs < 120_000) await sleep(untilMidnightMs + 1000);
    const day = parseDay(new Date().toISOString().slice(0, 10)) - 3;
    const files = createMemoryStore();
    await simulateInto(files, { stations: 3, from: day, days: 2, systems: "G", signals: "dual", hours: 4 });
    const bucket = createS3Store(`${cloud.readable}published`);
    async function publish(isOut, rename = (key) => key) {
      for (const { key } of (await listAll(files, "")).filter(({ key }) => isOut(key))) {
        await (cloud.emulator && key.startsWith("obs/") ? published : bucket).put(rename(key), await files.get(key));
      }
    }
    const isOfSecondDay = (key) => key.includes(dayFolder(day + 1));

    await publish(
      (key) => !key.includes("S003") && !isOfSecondDay(key),
      (key) => key.replace("MGXFIN", "MGXRAP"),
    );
    const first = await cloud.succeed(input);
    expect(first).toMatchObject({
      out: `${cloud.stack.Results}daily/`,
      solved: 2,
      missingDays: 1,
      ingested: { failed: 0 },
    });
    expect((await cloud.json(input.out, `${dayFolder(day)}summary.json`)).products.latency).toBe("rapid");

    await publish(() => true);
    expect(await cloud.succeed(input)).toMatchObject({ solved: 6, reused: 0, missingDays: 0, ingested: { failed: 0 } });
    expect((await cloud.json(input.out, `${dayFolder(day)}summary.json`)).products.latency).toBe("final");
    expect((await cloud.json(input.out, `${networkFolder(day)}solution.json`)).stations).toHaveLength(3);

    expect(await cloud.succeed(input)).toMatchObject({ reused: 6, ingested: { fetched: 0 } });
  });
}
