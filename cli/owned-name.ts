import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";

const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

/** A new name for working data that says which process owns it. */
export const ownedName = (): string => `${HOST}-${process.pid}-${randomBytes(6).toString("hex")}`;

/** Whether the name's process ran on this machine and has ended. A folder may be shared with other machines. */
export function isAbandoned(name: string): boolean {
  const [host, pid] = name.split("-");
  if (host !== HOST) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
