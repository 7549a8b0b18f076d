import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { dayFromCalendar } from "../../../core/base/time.ts";
import { gzipped, productName } from "../../../core/formats/product-name.ts";

const day = dayFromCalendar(2016, 1, 5);

it.each([
  [["SOL.SNX"], "01D_SOL.SNX"],
  [["CLK.CLK", 30], "30S_CLK.CLK"],
  [["GIM.INX", 7200], "02H_GIM.INX"],
  [["CLK.CLK", 150], "00U_CLK.CLK"],
  [["TRO.TRO", 300, "brux00bel"], "05M_BRUX00BEL_TRO.TRO"],
  [["TRO.TRO", "01H", "../a"], "01H_XXXA_TRO.TRO"],
])("names %j", (parts, end) => {
  expect(productName(day, ...parts)).toBe(`ZDF0MGXFIN_20160050000_01D_${end}.gz`);
});

it("packs with no time stamp or operating system", () => {
  const packed = gzipped(Buffer.from("product"));
  expect([...packed.subarray(4, 8), packed[9]]).toEqual([0, 0, 0, 0, 255]);
  expect(gunzipSync(packed).toString()).toBe("product");
});
