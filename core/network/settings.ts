export const NETWORK_SETUPS = ["raw-free", "raw-constrained", "raw-zero", "iono-free"] as const;
export type NetworkSetup = (typeof NETWORK_SETUPS)[number];

export const IONOSPHERE_SOURCES = ["estimated", "ionex", "free"] as const;
export type IonosphereSource = (typeof IONOSPHERE_SOURCES)[number];

export const ESTIMABLES = ["biases", "clocks", "orbits", "antennas"] as const;
type Estimable = (typeof ESTIMABLES)[number];

/** Everything that shapes a network solution, apart from its input. */
export interface NetworkSettings {
  setup: NetworkSetup;
  /** What sets the TEC level, and with it the code biases between bands. */
  ionosphere: IonosphereSource;
  ambiguities: "float" | "fixed";
  /** Biases are always estimated. `antennas` implies `orbits`, and `orbits` implies `clocks`. */
  estimate: readonly Estimable[];
  /** The most stations in the joint adjustment. The others are attached to it one by one. */
  coreStations: number;
  /** The longest baseline of a double difference. */
  maxBaselineKm: number;
  /** Spacing of the nodes of the zenith delay. By default 900 s, and 1,800 s when clocks are estimated. */
  zenithIntervalS?: number;
  /** The same for the gradients; 0 leaves them out. By default 1 h, and 12 h when clocks are estimated. */
  gradientIntervalS?: number;
}

export const DEFAULT_NETWORK_SETTINGS: NetworkSettings = {
  setup: "raw-free",
  ionosphere: "estimated",
  ambiguities: "float",
  estimate: ["biases"],
  coreStations: 120,
  maxBaselineKm: 6000,
};

export const estimatesOrbits = ({ estimate }: NetworkSettings): boolean =>
  estimate.includes("orbits") || estimate.includes("antennas");
export const estimatesClocks = (settings: NetworkSettings): boolean =>
  settings.estimate.includes("clocks") || estimatesOrbits(settings);
