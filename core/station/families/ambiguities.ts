import type { ChannelBias } from "../channel-biases.ts";
import { channelName } from "../station-table.ts";
import type { Family } from "./family.ts";

/** One float ambiguity per pass and signal, in metres. With the satellite's phase bias known, it is the receiver's plus an integer. */
export const ambiguities =
  (biases: readonly ChannelBias[]): Family =>
  (design) => {
    const { table, observedM, signalParameter } = design;
    const { pass, channel } = table.observations;
    const ambiguityOfPass: number[] = [];
    function declareNewPasses(): void {
      for (const { channel } of table.passes.slice(ambiguityOfPass.length)) {
        const name = `ambiguity ${ambiguityOfPass.length} of ${channelName(table, table.channels[channel])}`;
        ambiguityOfPass.push(design.addParameter(name, 1000));
      }
    }

    declareNewPasses();
    const biasM = Float64Array.from(biases, ({ valueM }) => valueM);
    const slots = new Int32Array(pass.length);
    for (let o = 0; o < pass.length; o++) {
      if (pass[o] < 0) continue;
      slots[o] = design.addSignalTerm(o, ambiguityOfPass[pass[o]], 1);
      observedM[o] -= biasM[channel[o]];
    }
    design.onPassesSplit.push(() => {
      declareNewPasses();
      for (let o = 0; o < pass.length; o++) if (pass[o] >= 0) signalParameter[slots[o]] = ambiguityOfPass[pass[o]];
    });
    return () => ({ ambiguityOfPass });
  };
