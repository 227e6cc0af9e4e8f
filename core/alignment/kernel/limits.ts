/** The kernel works in fixed arrays and 32-bit integers. Pairs beyond these limits go to the general aligner. */
export const MAX_NODES = 256;
export const MAX_DEGREE = 30;
export const MAX_SCORE = 2 ** 29;
