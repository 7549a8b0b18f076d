/** What `submit --dry-run` estimates for runs of a few sizes on a stack with the default options. Build first. */
import { estimateCost } from "../../cli/cloud/cost.ts";
import { deploymentIn } from "../../cli/cloud/state-machine.ts";
import { parseStrategy, settingsOf } from "../../core/pipeline/strategy.ts";
import type { Deployment } from "../../lambdas/deployment.ts";
import { defaultDefinition } from "./archive-scale.ts";

const deployment = deploymentIn(JSON.stringify(defaultDefinition())) as Deployment;

const RUNS: [name: string, stations: number, days: number, daysToDo: number, strategy: object][] = [
  ["One day of 100 stations", 100, 1, 1, {}],
  ["One year of 100 stations", 100, 365, 365, {}],
  ["Ten years of 500 stations", 500, 3653, 3653, {}],
  ["The same, fixed, with orbits", 500, 3653, 3653, { ambiguities: "fixed", estimate: "orbits" }],
  ["The same again, all current", 500, 3653, 0, {}],
];

const dollars = (usd: number) => `$${Number(usd.toPrecision(2))}`;

console.log(`| Run | Lambda | Step Functions | S3 requests | Total | Hours | Storage, a month |\n${"|---".repeat(7)}|`);
for (const [name, stations, days, daysToDo, strategy] of RUNS) {
  const sizes = { days, daysToDo, stationDays: stations * days, stationDaysToDo: stations * daysToDo };
  const work = { ...sizes, filesListed: (stations + 4) * days, bytesToDo: 0, stationDaysWithoutProducts: 0 };
  const { items, seconds, storage } = estimateCost(work, settingsOf(parseStrategy(strategy)), deployment);
  const sums = ["Lambda", "Step Functions", "S3", ""].map((service) =>
    items.reduce((sum, { item, usd }) => sum + (item.startsWith(service) ? usd : 0), 0),
  );
  const hours = Number((seconds / 3600).toPrecision(2));
  console.log(`| ${[name, ...sums.map(dollars), hours, dollars(storage.usdPerMonth)].join(" | ")} |`);
}
