// Textbook chemistry that training starts from. A formula that is listed twice is drawn twice as often.
import { type Formula, parseFormula } from '../../chemistry/formula.js';

const formulas = (list: string): Formula[] => list.split(/\s+/).map(parseFormula);

/** Hexose, deoxyhexose, pentose, hexuronic acid and a methylated dideoxyhexose, each less water. */
export const SUGARS = formulas('C6H10O5 C6H10O5 C6H10O5 C6H10O5 C6H10O5 C6H10O4 C6H10O4 C5H8O4 C5H8O4 C6H8O6 C7H12O3');

/** Acetyl, malonyl, tigloyl, isobutyryl, benzoyl, cinnamoyl, coumaroyl, caffeoyl, feruloyl, sinapoyl, galloyl. */
export const ACYLS = formulas('C2H2O C2H2O C2H2O C3H2O3 C5H6O C4H6O C7H4O C9H6O C9H6O2 C9H6O3 C10H8O3 C11H10O4 C7H4O4');

/** The residues of the proteinogenic amino acids. */
export const RESIDUES = formulas(`C2H3NO C3H5NO C3H5NO2 C5H7NO C5H9NO C4H7NO2 C3H5NOS C6H11NO C6H11NO C4H6N2O2 C4H5NO3
  C5H8N2O2 C6H12N2O C5H7NO3 C5H9NOS C6H7N3O C9H9NO C6H12N4O C9H9NO2 C11H10N2O`);

/** What enzymes and chemists add to a skeleton without making a bond that breaks easily. */
export const DECORATIONS = formulas('CH2 CH2 CH2 CH2 O O O O O H2 H2 H2 C2H4 CH2O CH2O H2O CO CO2 C2H2 C5H8 HN');

/** Sulfate, phosphate, glucuronide, glycine, taurine, cysteine and glutathione. */
export const CONJUGATES = formulas('O3S O3S O3S HO3P HO3P H2O6P2 C6H8O6 C2H3NO C2H5NO2S C3H5NO2S C10H15N3O6S');

/** What sets the lipids of one class apart. */
export const CHAIN_STEPS = formulas('C2H4 C2H4 C2H4 C2H2 C2H2 H2 CH2');

/** Palmitoyl, oleoyl and linoleoyl. */
export const FATTY_ACYLS = formulas('C16H30O C18H32O C18H30O');

/** Losses known from the literature. Counting starts from these. */
export const KNOWN_LOSSES = [
  ...formulas(`H2 H2O CO H3N CO2 CH4 C2H4 C2H2 C3H6 C4H8 C5H8 C6H6 CH2O CH4O C2H2O C2H4O C3H6O CH2O2 C2H4O2 C3H2O3 CHN
    CH3N CH5N C2H3N C2H7N C3H9N CHNO CH4N2O N2 H2S O2S O3S H2O4S HO3P H3O4P ClH FH BrH HI CH3 HO CH3O NO NO2 Cl Br I`),
  ...SUGARS,
  ...formulas('C6H12O6 C9H6O2 C9H6O3 C10H8O3 C7H4O4 C7H6O2 C5H8O2'),
];

/** These fit between many pairs of peaks, but no ion loses them. */
export const IMPOSSIBLE_LOSS =
  /^(?:C\d*)?(?:N|N[3-9])?$|^C\d+N\d*$|^(?:C[2-9]O|C[3-9]H2?|CH2?|C2H|C2HN|C[57]H4|CH6|HN|CN2|O)$/;
