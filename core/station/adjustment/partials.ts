import type { Vec3 } from "../../base/vector.ts";
import type { Kernel } from "../kernel/kernel.ts";

/** The usual partials of each link's range, from a kernel that holds the table. */
export class Partials {
  constructor(private readonly kernel: Kernel) {}

  /** By a move of the receiver along an Earth-fixed direction. */
  move([x, y, z]: Vec3): Float64Array {
    return this.perLink((routines) => routines.findMovePartials(x, y, z));
  }

  height(): Float64Array {
    return this.perLink((routines) => routines.findHeightPartials());
  }

  gradient(toward: "north" | "east"): Float64Array {
    return this.perLink((routines) => routines.findGradientPartials(toward === "east"));
  }

  mappingError(): Float64Array {
    return this.perLink((routines) => routines.findMappingErrorPartials());
  }

  private perLink(fill: (routines: Kernel["routines"]) => void): Float64Array {
    fill(this.kernel.routines);
    return this.kernel.view("linkValues").slice();
  }
}
