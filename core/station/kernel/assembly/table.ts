// The columns of core/station/station-table.ts.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";

export declare const epochCount: i32;
export declare const linkCount: i32;
export declare const satelliteCount: i32;
export declare const channelCount: i32;
export declare const passCount: i32;
export declare const signalCount: i32;

export declare const secondOfDay: Doubles;
export declare const linkStart: Ints;

export declare const linkEpoch: Ints;
export declare const linkSatellite: Ints;
export declare const elevationRad: Doubles;
export declare const lineOfSight: Doubles;
export declare const azimuthRad: Doubles;
export declare const wetMapping: Doubles;
export declare const gradientMapping: Doubles;
export declare const productSigmaM: Doubles;
export declare const observationStart: Ints;

export declare const channelOf: Ints;
export declare const passOf: Ints;
export declare const excluded: Bytes;
/** The table's residuals; after `subtractApriori`, less the a priori values of the families. */
export declare const observedM: Doubles;

/** Per channel. */
export declare const delayMPerTecu: Doubles;
export declare const isDatum: Bytes;
export declare const signalOf: Ints;
