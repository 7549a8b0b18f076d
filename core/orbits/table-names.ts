/** By the name that messages give a table: the pattern of its file's name, without `.gz`, `.Z` or `.zip`. */
const PATTERNS = {
  "a gravity field (*.gfc)": /\.gfc$/,
  "a planetary ephemeris (de*.bsp)": /^de.*\.bsp$/,
  "an ocean tide model (*_Cnm-Snm.dat)": /_cnm-snm\.dat$/,
  "tab5.2a.txt": /^tab5\.2a\.txt$/,
  "tab5.2b.txt": /^tab5\.2b\.txt$/,
  "tab5.2d.txt": /^tab5\.2d\.txt$/,
  "tab6.5a.txt": /^tab6\.5a\.txt$/,
  "tab6.5b.txt": /^tab6\.5b\.txt$/,
  "tab6.5c.txt": /^tab6\.5c\.txt$/,
  "tab8.2ab.txt": /^tab8\.2ab\.txt$/,
  "tab8.3ab.txt": /^tab8\.3ab\.txt$/,
};
export type OrbitTableKind = keyof typeof PATTERNS;
export const ORBIT_TABLE_KINDS = Object.keys(PATTERNS) as OrbitTableKind[];

export function orbitTableKind(path: string): OrbitTableKind | undefined {
  const name = path.toLowerCase().replace(/^.*[/\\]|\.(gz|z|zip)$/g, "");
  return ORBIT_TABLE_KINDS.find((kind) => PATTERNS[kind].test(name));
}

export const isOrbitTable = (path: string): boolean => orbitTableKind(path) !== undefined;
