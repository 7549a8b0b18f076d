import { type Day, formatDay, toGpsWeek, toYearDay } from "../../base/time.ts";

export const TOPICS = ["observations", "products", "antex", "site-logs", "tables"] as const;
export type Topic = (typeof TOPICS)[number];

/** A day as the archives spell it. */
export function spell(day: Day) {
  const { year, dayOfYear } = toYearDay(day);
  const { week } = toGpsWeek(day);
  const [ddd, wwww] = [String(dayOfYear).padStart(3, "0"), String(week).padStart(4, "0")];
  return { day, year, week, ddd, wwww, yy: String(year).slice(2), yearDay: `${year}/${ddd}` };
}

/** Paths under the base: a file, a folder (`a/`), or in a bucket also a folder with all below it (`a/**`). */
type Paths = (when: ReturnType<typeof spell>, stations?: readonly string[]) => string[];

export interface PublicSource extends Partial<Record<Topic, Paths>> {
  base: string;
  /** Folders are listed by the S3 API, rather than read from web pages. */
  isBucket?: boolean;
}

/** With the long names of this week, the multi-GNSS products moved in with the others. */
const LONG_NAMES_WEEK = 2238;
const IGS14_WEEK = 1934;
/** With more stations than this, listing NOAA's whole day takes fewer requests than listing each. */
const FEW_STATIONS = 10;

const productFolders: Paths = ({ week, wwww }) => [
  `products/${wwww}/`,
  ...(week < LONG_NAMES_WEEK ? [`products/mgex/${wwww}/`] : []),
];

const vmf3Grid = (day: Day, hour: string) =>
  `trop_products/GRID/5x5/VMF3/VMF3_OP/${spell(day).year}/VMF3_${formatDay(day).replaceAll("-", "")}.H${hour}`;

// The IERS prints these tables in the text of its Conventions only, and the whole of EGM2008 is 250 MB, of which
// orbits need degree 12. So they come from copies in open-source projects, at fixed versions.
const OREKIT_TABLES = "CS-SI/Orekit/12.2/src/main/resources/assets/org/orekit/IERS-conventions/2010";
const GRAVITY_FIELD = "duncaneddy/brahe/5ec67e671b4b169b535f62cc7126e5fc9ea40757/data/gravity_models/EGM2008_120.gfc";

export const PUBLIC_SOURCES: Record<string, PublicSource> = {
  bkg: {
    base: "https://igs.bkg.bund.de/root_ftp/",
    observations: ({ yearDay }) => [`IGS/obs/${yearDay}/`],
    products: (when) => [...productFolders(when), `BRDC/${when.yearDay}/`].map((path) => `IGS/${path}`),
  },
  cddis: {
    base: "https://cddis.nasa.gov/archive/gnss/",
    observations: ({ yearDay, yy }) => [`data/daily/${yearDay}/${yy}d/`],
    products: (when) => [
      ...productFolders(when),
      `products/bias/${when.year}/`,
      `products/ionex/${when.yearDay}/`,
      `data/daily/${when.year}/brdc/`,
    ],
  },
  // download.aiub.unibe.ch redirects to this bucket, and lists it only in a browser.
  code: {
    base: "https://zhw-b.s3.cloud.switch.ch/aiub/",
    isBucket: true,
    products: ({ year }) => [`CODE_MGEX/CODE/${year}/`, `CODE/${year}/`, "CODE/"],
    tables: () => ["BSWUSER54/REF/FES2014b.BLQ"],
  },
  ga: {
    base: "https://ga-gnss-data-rinex-v1.s3.ap-southeast-2.amazonaws.com/",
    isBucket: true,
    observations: ({ yearDay }) => [`public/daily/${yearDay}/`],
  },
  noaa: {
    base: "https://noaa-cors-pds.s3.us-east-1.amazonaws.com/",
    isBucket: true,
    observations: ({ yearDay }, stations) =>
      stations && stations.length <= FEW_STATIONS
        ? stations.map((station) => `rinex/${yearDay}/${station.slice(0, 4).toLowerCase()}/`)
        : [`rinex/${yearDay}/**`],
  },
  igs: {
    base: "https://files.igs.org/pub/station/",
    antex: ({ week }) => (week < IGS14_WEEK ? ["general/pcv_archive/"] : ["general/igs14.atx", "general/igs20.atx"]),
    "site-logs": () => ["log/"],
    tables: () => ["general/igs_satellite_metadata.snx"],
  },
  gpt3: { base: "https://vmf.geo.tuwien.ac.at/", tables: () => ["codes/gpt3_5.grd"] },
  vmf3: {
    base: "https://vmf.geo.tuwien.ac.at/",
    products: ({ day }) => ["00", "06", "12", "18"].map((hour) => vmf3Grid(day, hour)),
    tables: () => ["station_coord_files/orography_ell_5x5"],
  },
  iers: { base: "https://datacenter.iers.org/", tables: () => ["data/9/finals2000A.all"] },
  conventions: {
    base: "https://iers-conventions.obspm.fr/content/",
    tables: () => [
      ...["a", "b", "d"].map((part) => `chapter5/additional_info/tab5.2${part}.txt`),
      "chapter6/additional_info/tidemodels/fes2004_Cnm-Snm.dat",
    ],
  },
  naif: { base: "https://naif.jpl.nasa.gov/pub/naif/", tables: () => ["generic_kernels/spk/planets/de440s.bsp"] },
  github: {
    base: "https://raw.githubusercontent.com/",
    tables: () => [
      ...["6.5a", "6.5b", "6.5c", "8.2ab", "8.3ab"].map((table) => `${OREKIT_TABLES}/tab${table}.txt`),
      GRAVITY_FIELD,
    ],
  },
};

/** What the source `tables` stands for. */
export const TABLE_SOURCES = ["gpt3", "iers", "conventions", "naif", "github"];
export const DEFAULT_SOURCES = ["bkg", "code", "igs", "tables"];
