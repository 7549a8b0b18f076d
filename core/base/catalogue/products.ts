export const PRODUCT_CODES = {
  "product-records-skipped": {
    meaning: "Some records of a product file could not be used. The others are used.",
    remedy: "Download the file again, or repair the named line.",
  },
  "product-header": {
    meaning: "A product's header has a cut or unknown label, or disagrees with the records. The records are used.",
    remedy: "Check that the file is the one that its publisher issued.",
  },
  "unsupported-product": {
    meaning: "The product is sound, but of a variety that zerodiff does not apply.",
    remedy: "Use a variety that docs/formats.md lists.",
  },
  "unwritable-value": {
    meaning: "A result is not a number, or does not fit its field in the product's format. The file is not written.",
    remedy: "Look at the warnings of the named station or satellite, and leave it out if its solution is unsound.",
  },
} as const;
