import { isPhase } from "../../base/signals.ts";
import type { ChannelBias } from "../channel-biases.ts";
import { channelName } from "../station-table.ts";
import type { Family } from "./family.ts";

/** One float ambiguity per pass and signal, in metres. With the satellite's phase bias known, it is the receiver's plus an integer. */
export const ambiguities =
  (biases: readonly ChannelBias[]): Family =>
  (design) => {
    const { table, unknownOfPass } = design;
    function declareNewPasses(): void {
      for (const { channel } of table.passes.slice(unknownOfPass.length)) {
        const name = `ambiguity ${unknownOfPass.length} of ${channelName(table, table.channels[channel])}`;
        unknownOfPass.push(design.addParameter(name, 1000));
      }
    }

    declareNewPasses();
    design.onPassesSplit.push(declareNewPasses);
    for (const [channel, { code }] of table.channels.entries()) {
      if (isPhase(code)) design.aprioriM[channel] = biases[channel].valueM;
    }
    return () => ({});
  };
