import { RAD_PER_DEG } from "../../base/constants.ts";
import { type Geodetic, localFrame, toEnu } from "../../base/geodetic.ts";
import { parseSinexSpan } from "../product/blocks.ts";
import { type ProductLines, parseAntennaName, parseDecimal } from "../product/reading.ts";
import type { SiteEquipment } from "./types.ts";

type SiteName = Pick<SiteEquipment, "station" | "longName" | "domes">;
type Fields = Omit<SiteEquipment, keyof SiteName | "fromS" | "untilS">;

/** The four-letter code and the point code, which together name a monument. */
export const siteKey = (lines: ProductLines, column: number): string =>
  lines.word(column, column + 4).padEnd(4) + lines.word(column + 5, column + 7);

/** Collects the `SITE/` blocks. */
export class SiteBlocks {
  private readonly names = new Map<string, SiteName>();
  private readonly places = new Map<string, Geodetic>();
  private readonly rows: { key: string; row: Omit<SiteEquipment, keyof SiteName> }[] = [];

  constructor(private readonly lines: ProductLines) {}

  read(block: string): void {
    const { lines } = this;
    if (block === "SITE/ID") this.readId();
    else if (block === "SITE/RECEIVER") {
      this.add({
        receiver: this.stated(42, 62).toUpperCase(),
        receiverSerial: this.stated(63, 68),
        firmware: this.stated(69, 80),
      });
    } else if (block === "SITE/ANTENNA") {
      const { antenna, radome } = parseAntennaName(lines.text(42, 62));
      // Dashes mean that the antenna is not known, and must not override the observation file's.
      if (!/^-*$/.test(antenna)) this.add({ antenna, radome, antennaSerial: this.stated(63, 68) });
    } else if (block === "SITE/ECCENTRICITY") {
      const [a, b, c] = lines.vector(45, 9);
      const axes = lines.word(42, 45);
      const place = this.places.get(siteKey(lines, 1));
      if (Number.isNaN(a + b + c)) lines.skip("the eccentricity is unreadable");
      else if (axes === "UNE") this.add({ eccentricityEnuM: [c, b, a] });
      else if (axes === "XYZ" && place) this.add({ eccentricityEnuM: toEnu(localFrame(place), [a, b, c]) });
      else lines.skip(`the eccentricity's axes "${axes}" cannot be turned to east, north and up`);
    }
  }

  nameOf(key: string): SiteName {
    return this.names.get(key) ?? { station: key.slice(0, 4).trim(), domes: "" };
  }

  equipment(): SiteEquipment[] {
    return this.rows.map(({ key, row }) => ({ ...this.nameOf(key), ...row }));
  }

  private readId(): void {
    const { lines } = this;
    const key = siteKey(lines, 1);
    const station = lines.word(1, 5);
    const [described = ""] = lines.words(21, 43);
    const isLongName = /^\w{4}\d\d[A-Z]{3}$/.test(described) && described.startsWith(station);
    this.names.set(key, {
      station,
      ...(isLongName && { longName: described }),
      domes: this.stated(9, 18).toUpperCase(),
    });
    const angleRad = (from: number) => {
      const [degrees, minutes, seconds] = lines.words(from, from + 11).map((word) => Math.abs(parseDecimal(word)));
      return (
        (lines.text(from, from + 11).includes("-") ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600) * RAD_PER_DEG
      );
    };
    const [longitudeRad, latitudeRad] = [angleRad(44), angleRad(56)];
    if (!Number.isNaN(longitudeRad + latitudeRad)) this.places.set(key, { longitudeRad, latitudeRad, heightM: 0 });
  }

  private add(fields: Fields): void {
    const { lines } = this;
    const span = parseSinexSpan(lines.text(16, 28), lines.text(29, 41));
    if (span) this.rows.push({ key: siteKey(lines, 1), row: { ...span, ...fields } });
    else lines.skip("the dates of the equipment are unreadable");
  }

  private stated(from: number, to: number): string {
    return this.lines.text(from, to).trim().replace(/^-+$/, "");
  }
}
