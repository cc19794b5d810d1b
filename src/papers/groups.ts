/** Claims that belong together, and the notebook that tells of them. */
export interface Group {
  /** How their ids start. */
  readonly prefix: string;
  readonly heading: string;
  readonly notebook: string;
}

// biome-ignore format: a table
export const GROUPS: readonly Group[] = [
  { prefix: "thesis-4", heading: "Chapter 4: replacement (E-LRU)", notebook: "04-replacement-e-lru" },
  { prefix: "thesis-5", heading: "Chapter 5: placement (CEP)", notebook: "05-placement-cep" },
  { prefix: "thesis-6", heading: "Chapter 6: discovery (COPN)", notebook: "06-discovery-copn" },
  { prefix: "thesis-eq", heading: "Chapter 6: the speed-up model", notebook: "06-speed-up-model" },
  { prefix: "thesis-7", heading: "Chapter 7: energy (CCN)", notebook: "07-energy-ccn" },
  { prefix: "thesis-8", heading: "Chapter 8: the backbone (VC)", notebook: "08-backbone-vc" },
  { prefix: "backbone-", heading: "Joy and Jacob: the backbone", notebook: "10-joy-jacob-backbone" },
  { prefix: "ting-", heading: "Ting and Chang: GroupCaching", notebook: "11-ting-chang-group-caching" },
  { prefix: "lim-", heading: "Lim et al.: the aggregate cache", notebook: "12-lim-aggregate-cache" },
];

export const inGroup = <T extends { id: string }>({ prefix }: Group, all: readonly T[]): T[] =>
  all.filter(({ id }) => id.startsWith(prefix));
