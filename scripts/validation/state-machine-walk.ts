// Follows a state machine's definition with given task outputs, and counts what Step Functions limits and bills.
// It knows only the part of the States Language that the pipeline keeps to, and refuses any other.

type Json = Record<string, unknown>;

interface Rule {
  Variable: string;
  Next: string;
  IsPresent?: boolean;
  BooleanEquals?: boolean;
  StringEquals?: string;
}

interface State {
  Type: string;
  Next?: string;
  Default?: string;
  Choices?: Rule[];
  Parameters?: Json;
  ItemSelector?: Json;
  ItemsPath?: string;
  ItemProcessor?: Definition & { ProcessorConfig?: { Mode: string } };
  ResultPath?: string | null;
  OutputPath?: string | null;
  Retry?: { MaxAttempts: number }[];
}

export interface Definition {
  StartAt: string;
  States: Record<string, State>;
}

interface History {
  events: number;
  /** Were every task to use up all of its retries, and then succeed. */
  eventsWithRetries: number;
}

interface Usage {
  largestPayloadBytes: number;
  /** The execution first, then its child executions. */
  histories: History[];
  transitions: number;
  /** By the state's name. */
  calls: Record<string, number>;
}

/** History events of a state, of one iteration, of one retry, and of an execution's start and end. */
const EVENTS: Record<string, number> = {
  Task: 5,
  Map: 6,
  Pass: 2,
  Choice: 2,
  Succeed: 2,
  iteration: 2,
  retry: 3,
  ends: 2,
};

function select(path: string, data: unknown, context: Json): unknown {
  const [root, ...names] = path.split(".");
  return names.reduce((value, name) => (value as Json | undefined)?.[name], root === "$$" ? context : data);
}

function fill(template: Json, data: unknown, context: Json): Json {
  const entries = Object.entries(template).map(([key, value]) => {
    if (!key.endsWith(".$")) return [key, value];
    const selected = select(value as string, data, context);
    if (selected === undefined) throw new Error(`${value} selects nothing`);
    return [key.slice(0, -2), selected];
  });
  return Object.fromEntries(entries);
}

const insert = (data: unknown, [name, ...rest]: string[], result: unknown): unknown =>
  name === undefined ? result : { ...(data as Json), [name]: insert((data as Json)?.[name], rest, result) };

function holds(rule: Rule, data: unknown): boolean {
  const value = select(rule.Variable, data, {});
  if (rule.IsPresent !== undefined) return rule.IsPresent === (value !== undefined);
  if (value === undefined) throw new Error(`${rule.Variable} selects nothing`);
  return value === (rule.BooleanEquals ?? rule.StringEquals);
}

export async function walk(definition: Definition, input: Json, execution: Json, call: (event: Json) => unknown) {
  const usage: Usage = { largestPayloadBytes: 0, histories: [], transitions: 0, calls: {} };

  function measured<T>(payload: T): T {
    usage.largestPayloadBytes = Math.max(usage.largestPayloadBytes, Buffer.byteLength(JSON.stringify(payload)));
    return payload;
  }

  function record(history: History, events: number, retries = 0): History {
    history.events += events;
    history.eventsWithRetries += events + retries * EVENTS.retry;
    return history;
  }

  function newHistory(): History {
    usage.transitions += 2;
    return usage.histories[usage.histories.push(record({ events: 0, eventsWithRetries: 0 }, EVENTS.ends)) - 1];
  }

  async function map({ ItemsPath = "$", ItemSelector = {}, ItemProcessor }: State, data: unknown, history: History) {
    const outputs: unknown[] = [];
    for (const Value of select(ItemsPath, data, {}) as unknown[]) {
      const isChild = ItemProcessor?.ProcessorConfig?.Mode === "DISTRIBUTED";
      const item = fill(ItemSelector, data, { Map: { Item: { Value } } });
      outputs.push(
        await run(ItemProcessor as Definition, item, isChild ? newHistory() : record(history, EVENTS.iteration)),
      );
    }
    return outputs;
  }

  async function run({ StartAt, States }: Definition, start: unknown, history: History): Promise<unknown> {
    let data = measured(start);
    for (let name: string | undefined = StartAt; name; ) {
      const state: State = States[name];
      if (!(state.Type in EVENTS)) throw new Error(`the walk came to ${name}, a ${state.Type} state`);
      usage.transitions++;
      record(
        history,
        EVENTS[state.Type],
        state.Retry?.reduce((sum, { MaxAttempts }) => sum + MaxAttempts, 0),
      );
      let result = state.Parameters ? measured(fill(state.Parameters, data, { Execution: execution })) : data;
      if (state.Type === "Map") result = measured(await map(state, data, history));
      if (state.Type === "Task") {
        usage.calls[name] = (usage.calls[name] ?? 0) + 1;
        result = measured(await call(result as Json));
      }
      if (state.ResultPath !== null)
        data = measured(insert(data, (state.ResultPath ?? "$").split(".").slice(1), result));
      data = state.OutputPath === null ? {} : select(state.OutputPath ?? "$", data, {});
      name = state.Choices?.find((rule) => holds(rule, data))?.Next ?? state.Default ?? state.Next;
    }
    return data;
  }

  await run(definition, input, newHistory());
  return usage;
}
