import { Workspace } from "../../base/workspace.ts";
import { type Callbacks, type CountName, KERNEL, type Routines } from "./wasm.generated.ts";

/** The routines of assembly/: the models of the links, screening, the adjustment, and the rows of the tables. */
export class Kernel extends Workspace<typeof KERNEL.columns, CountName, Routines, Callbacks> {
  constructor(expectedBytes: number) {
    super(KERNEL, expectedBytes);
  }
}
