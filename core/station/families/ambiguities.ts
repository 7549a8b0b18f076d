import type { ChannelBias } from "../channel-biases.ts";
import { channelName } from "../station-table.ts";
import type { Family } from "./family.ts";

/** One float ambiguity per pass and signal, in metres. With the satellite's phase bias known, it is the receiver's plus an integer. */
export const ambiguities =
  (biases: readonly ChannelBias[]): Family =>
  (design) => {
    const { table } = design;
    const { pass, channel, excluded } = table.observations;
    const ambiguityOfPass = new Int32Array(table.passes.length).fill(-1);
    for (let o = 0; o < pass.length; o++) {
      if (pass[o] < 0 || excluded[o]) continue;
      if (ambiguityOfPass[pass[o]] < 0) {
        const name = `ambiguity ${pass[o]} of ${channelName(table, table.channels[channel[o]])}`;
        ambiguityOfPass[pass[o]] = design.addParameter(name, 1000);
      }
      design.addSignalTerm(o, ambiguityOfPass[pass[o]], 1);
      design.observedM[o] -= biases[channel[o]].valueM;
    }
    return () => ({ ambiguityOfPass });
  };
