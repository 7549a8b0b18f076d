import { join } from "node:path";
import { pythonEnvironment } from "../python-environment.ts";
import { type Emulator, type EmulatorOptions, startServer } from "./server.ts";

const PACKAGES = ["ministack==1.5.33", "hypercorn==0.18.0", "botocore==1.43.106"];

/** The `bin` folder of the installation, or undefined when there can be none. */
export const installMiniStack = (): string | undefined => pythonEnvironment("ministack", PACKAGES);

export function startMiniStack(options: EmulatorOptions = {}): Promise<Emulator> {
  const bin = installMiniStack();
  if (!bin) throw new Error("MiniStack could not be installed. It needs Python 3.10 or later, with venv and pip.");
  const variables = ({ port }: { port: number }) => ({
    GATEWAY_PORT: String(port),
    // It listens on every address, and on further ports, unless told otherwise.
    BIND_HOST: "127.0.0.1",
    MINISTACK_HOST: "127.0.0.1",
    IOT_MTLS_ENABLED: "0",
    SFTP_ENABLED: "0",
    LOG_LEVEL: "WARNING",
  });
  return startServer({ command: [join(bin, "ministack")], healthPath: "/_ministack/health", variables }, options);
}
