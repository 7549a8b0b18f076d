/** Ten years of 500 stations against the limits of Step Functions, from the stack's own definition. Build first. */
import { defaultDefinition, usageAtScale } from "./archive-scale.ts";

const [stations = 500, days = 3653] = process.argv.slice(2).map(Number);
const usage = await usageAtScale(defaultDefinition(), stations, days);
const [run, day] = usage.histories;

const rows: [string, number, number][] = [
  ["Largest payload, bytes", usage.largestPayloadBytes, 256 * 1024],
  ["History events of the run", run.events, 25_000],
  ["The same, if every task used all its retries", run.eventsWithRetries, 25_000],
  ["History events of a day", day.events, 25_000],
  ["The same, if every task used all its retries", day.eventsWithRetries, 25_000],
  // At half a second a page, which is slow for S3.
  ["Listing requests in one call", usage.mostPagesInCall, 1800],
];
console.log("| | Used | Limit |\n|---|---|---|");
for (const row of rows) console.log(`| ${row.map((cell) => cell.toLocaleString("en-US")).join(" | ")} |`);
console.log(`\n${usage.listRequests} listing requests, ${usage.transitions} transitions, calls:`, usage.calls);
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
if (rows.some(([, used, limit]) => used > limit)) process.exitCode = 1;
