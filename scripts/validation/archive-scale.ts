import { App } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { diagnostic } from "../../core/base/diagnostics.ts";
import { type Day, dayFromCalendar, formatDay, toYearDay } from "../../core/base/time.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { planRun } from "../../core/pipeline/plan-run.ts";
import type { RunRequest } from "../../core/pipeline/request.ts";
import type { Store } from "../../core/pipeline/store.ts";
import type { DayPlan, DayRef, RoundPlan, RunRef } from "../../core/pipeline/tasks.ts";
import { ZerodiffStack } from "../../infra/stack.ts";
import { DEFAULT_NAME } from "../../lambdas/deployment.ts";
import { acceptInput, type Places } from "../../lambdas/input.ts";
import { addIngested, briefOutcome, type Ingested, NOTHING_INGESTED } from "../../lambdas/outcome.ts";
import { type Definition, walk } from "./state-machine-walk.ts";

const FIRST_DAY = dayFromCalendar(2016, 1, 1);
const KEYS_PER_PAGE = 1000;
/** 15 GB in ten minutes. */
const STATION_DAYS_PER_INGEST = 5000;
/** A summary step takes in more than this. */
const STATION_DAYS_PER_SUMMARY = 50_000;
/** A task of the network stage attaches more than this. */
const STATIONS_PER_NETWORK_TASK = 10;

/** The state machine of a template. Every reference is given the longest name that a bucket can have. */
export function definitionOf(template: { Resources: Record<string, unknown> }): Definition {
  type Machine = { Type: string; Properties: { DefinitionString: { "Fn::Join": [string, unknown[]] } } };
  const machine = (Object.values(template.Resources) as Machine[]).find(({ Type }) => Type.endsWith("::StateMachine"));
  const parts = machine?.Properties.DefinitionString["Fn::Join"][1] ?? [];
  return JSON.parse(parts.map((part) => (typeof part === "string" ? part : "b".repeat(63))).join(""));
}

/** The state machine of a stack with the default options. */
export function defaultDefinition(): Definition {
  const { Resources } = Template.fromStack(new ZerodiffStack(new App(), { name: DEFAULT_NAME })).toJSON();
  return definitionOf({ Resources });
}

/** An archive that is only a listing. It counts the requests that S3 would need for it. */
function listedArchive(stations: string[], days: number): Store & { pages: number } {
  const stamp = (day: Day) => `${toYearDay(day).year}${String(toYearDay(day).dayOfYear).padStart(3, "0")}0000`;
  const archive = { ...createMemoryStore(), pages: 0 };
  archive.list = async function* (_, after = "") {
    let listed = 0;
    for (let day = FIRST_DAY; day < FIRST_DAY + days; day++) {
      const start = stamp(day);
      if (`${start}/~` < after) continue;
      const products = ["05M_ORB.SP3", "30S_CLK.CLK", "12H_ERP.ERP", "01D_OSB.BIA"];
      const names = [
        ...products.map((kind) => `COD0MGXFIN_${start}_01D_${kind}.gz`),
        ...stations.map((station) => `${station}_R_${start}_01D_30S_MO.crx.gz`),
      ];
      for (const key of names.map((name) => `${start}/${name}`).sort()) {
        if (key <= after) continue;
        if (listed++ % KEYS_PER_PAGE === 0) archive.pages++;
        yield { key, size: 3e6, version: "0".repeat(32) };
      }
    }
  };
  return archive;
}

/**
 * What a run of this size uses of Step Functions. The first step and the planning are the real ones. The others answer
 * with the largest output that their type allows: every station is to be solved, and then to be attached to the core.
 */
export async function usageAtScale(definition: Definition, stationCount: number, days: number) {
  const stations = Array.from({ length: stationCount }, (_, index) => `${String(index).padStart(4, "S")}00XXX`);
  const [archive, out] = [listedArchive(stations, days), createMemoryStore()];
  const context = { open: async (url: string) => (url.includes("/archive") ? archive : out), cache: new Map() };
  const attaching = Array.from(
    { length: Math.ceil(stationCount / STATIONS_PER_NETWORK_TASK) },
    (_, i) => `attach-${i}`,
  );
  const rounds = [["core"], attaching, ["combine"], []];
  const warning = diagnostic("results-left-over", stations.join(", "));
  let [summarized, mostPagesInCall] = [0, 0];

  const steps: Record<string, (event: never) => unknown> = {
    accept: (event: { input: unknown; deployment: Places; name: string; startTime: string }) =>
      acceptInput(event.input, event.deployment, event.name, event.startTime),
    ingest({ before }: { before: Ingested }) {
      const done = before.fetched + STATION_DAYS_PER_INGEST >= stationCount * days;
      const diagnostics = Array(20).fill(warning);
      return addIngested(before, { ...NOTHING_INGESTED, fetched: STATION_DAYS_PER_INGEST, done, diagnostics });
    },
    async "plan-run"(event: { run: string; request: RunRequest }) {
      const before = archive.pages;
      const plan = await planRun(context, event);
      mostPagesInCall = Math.max(mostPagesInCall, archive.pages - before);
      return plan;
    },
    "plan-day": ({ out, run, day }: DayRef): DayPlan => ({ out, run, day, stations, current: 0 }),
    station: () => ({ status: "rejected" }),
    "advance-day": ({ out, run, day, round }: RoundPlan): RoundPlan => {
      return { out, run, day, round: round + 1, tasks: rounds[round], done: rounds[round].length === 0 };
    },
    network: () => ({ status: "rejected" }),
    summarize({ out, run, ingested }: RunRef & { ingested: Ingested }) {
      summarized += STATION_DAYS_PER_SUMMARY;
      const tally = { solved: stationCount * days, rejected: 0, reused: 0, reasons: {}, days, networks: days };
      const warnings = Array(100).fill(warning);
      const done = summarized >= tally.solved;
      return { ...briefOutcome({ out, run, ...tally, warnings, status: "succeeded", done }), ingested };
    },
  };
  const input = { from: formatDay(FIRST_DAY), to: formatDay(FIRST_DAY + days - 1), stations, ingest: true };
  const execution = { Name: "n".repeat(80), StartTime: "2026-01-01T00:00:00Z" };
  const usage = await walk(definition, input, execution, (event) => steps[event.step as string](event as never));
  return { ...usage, listRequests: archive.pages, mostPagesInCall };
}
