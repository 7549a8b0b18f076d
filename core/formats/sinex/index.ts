export type { PostSeismicTerm, Sinex, SiteCoordinates, SiteEquipment, VehicleRecord } from "./types.ts";
