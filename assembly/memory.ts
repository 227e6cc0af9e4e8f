// The kernel allocates nothing. This is the map of its memory; pages that a run never touches cost nothing.

export const MAX_NODES: i32 = 255;
export const MAX_DEGREE: i32 = 31;
/** A table has a cell for every set of the children that take part, of both nodes together. */
export const MAX_TABLE_BITS: i32 = 24;
export const MAX_STARS: i32 = 1 << 20;
export const BUCKETS: i32 = 2048;

/** Scores are 16-bit integers, eight to a vector. */
export const VECTOR: usize = 16;
const PER_NODE: usize = 256;
/** A row has a slot per node and per fork, and room for a load that starts at its last slot. */
const LONGEST_ROW: usize = 1024;

export const LANE_TABLES: usize = 1024;
export const SMALL_LISTS: usize = LANE_TABLES + 1024;
export const RIGHT_NODES: usize = SMALL_LISTS + 1024;
export const FORK_NODES: usize = RIGHT_NODES + 32 * PER_NODE;
export const UNDER_ROWS: usize = FORK_NODES + 4 * PER_NODE;
export const FIRST_JOINS: usize = UNDER_ROWS + 4 * PER_NODE;
export const JOIN_GROUPS: usize = FIRST_JOINS + 4 * PER_NODE;
export const FIRST_STARS: usize = JOIN_GROUPS + 16 * PER_NODE;
export const BUCKET_HEADS: usize = FIRST_STARS + 32 * PER_NODE;
export const PARTNERS: usize = BUCKET_HEADS + 3 * 4 * <usize>BUCKETS;
export const REACH_MASKS: usize = PARTNERS + 4 * 32 * PER_NODE;
export const ROWS: usize = REACH_MASKS + 2 * PER_NODE * LONGEST_ROW;
export const JOINS: usize = ROWS + 3 * PER_NODE * LONGEST_ROW;
export const STARS: usize = JOINS + 4 * 16 * PER_NODE * PER_NODE;
export const TABLE: usize = STARS + 16 * <usize>MAX_STARS;
/** From here on the caller stores the trees. */
export const TREES: usize = TABLE + (2 << MAX_TABLE_BITS);
