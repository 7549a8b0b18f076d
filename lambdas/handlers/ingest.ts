import { GetSecretValueCommand, SecretsManagerClient } from "@aws-sdk/client-secrets-manager";
import * as z from "zod/mini";
import { ZerodiffError } from "../../core/base/diagnostics.ts";
import { type IngestEvent, ingest } from "../../core/pipeline/ingest/index.ts";
import { needsToken, parseIngestRequest } from "../../core/pipeline/ingest/request.ts";
import { addIngested, type Ingested } from "../outcome.ts";
import { count, handlerOf, logger, orRefusal, stageContext, step } from "../runtime.ts";

/** For the files that are under way when it is time to stop, with their retries. */
const MARGIN_MS = 300_000;

const { EARTHDATA_SECRET, EARTHDATA_ORIGIN } = process.env;

/** Read on every call, because Earthdata tokens expire and are replaced. */
async function readToken(): Promise<string | undefined> {
  if (!EARTHDATA_SECRET) throw new ZerodiffError("no-earthdata-secret", "the stack was deployed without one");
  try {
    return (await new SecretsManagerClient().send(new GetSecretValueCommand({ SecretId: EARTHDATA_SECRET })))
      .SecretString;
  } catch (cause) {
    if ((cause as Error).name !== "ResourceNotFoundException") throw cause;
    throw new ZerodiffError("no-earthdata-secret", `there is no secret "${EARTHDATA_SECRET}"`, { cause });
  }
}

function onEvent(event: IngestEvent): void {
  if ("code" in event)
    logger.warn("Not fetched", { kind: event.type, reason: { code: event.code, message: event.message } });
}

const call = z.object({ request: z.unknown(), before: z.custom<Ingested>((value) => typeof value === "object") });

export const handler = handlerOf({
  ingest: step(call, ({ request: given, before }, lambda) =>
    orRefusal(async () => {
      const request = parseIngestRequest(given);
      const earthdata = needsToken(request)
        ? { earthdataToken: await readToken(), earthdataOrigin: EARTHDATA_ORIGIN }
        : {};
      const shouldStop = () => lambda.getRemainingTimeInMillis() < MARGIN_MS;
      const outcome = await ingest(
        { open: stageContext.open, fetch, shouldStop, onEvent, ...earthdata },
        request,
        before.next,
      );
      count("IngestFailures", outcome.failed);
      return addIngested(before, outcome);
    }),
  ),
});
