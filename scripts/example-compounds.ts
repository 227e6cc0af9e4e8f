/** A compound of the simulated example. Each pathway is a chain of losses from [M+H]+, the likeliest first. */
export interface ExampleCompound {
  name: string;
  formula: string;
  smiles: string;
  pathways: string[];
}

const QUERCETIN = ['H2O CO CO CO', 'C8H6O3', 'C8H6O4', 'CO CO', 'C7H6O3'];
const KAEMPFEROL = ['H2O CO CO CO', 'C8H6O2', 'C8H6O4', 'CO CO', 'C7H6O2'];
const PURINE = ['C2H3NO CO CHN', 'C2H3NO CHN CO'];
const TRIAZINE = ['ClH', 'CH2N2', 'C3H6N2 ClH'];
const AMINO_ACID = ['CH2O2 H3N C2H2', 'H3N H2O CO', 'H3N C2H2O'];
const ISOPROPYLAMINE = ['H2O C3H6 H3N', 'C3H6 H2O'];

const after = (losses: string, pathways: string[]): string[] => pathways.map((pathway) => `${losses} ${pathway}`);
const sulfonamide = (amine: string): string[] => [`${amine} OS CO`, `${amine} O2S CHN`, 'C6H5NO2S', 'C6H7N', 'H2O2S'];

// prettier-ignore
const TABLE: [string, string, string, string[]][] = [
  ['Quercetin', 'C15H10O7', 'Oc1cc(O)c2c(c1)oc(-c1ccc(O)c(O)c1)c(O)c2=O', QUERCETIN],
  ['Isoquercitrin', 'C21H20O12', 'OCC1OC(Oc2c(-c3ccc(O)c(O)c3)oc3cc(O)cc(O)c3c2=O)C(O)C(O)C1O', after('C6H10O5', QUERCETIN)],
  ['Quercitrin', 'C21H20O11', 'CC1OC(Oc2c(-c3ccc(O)c(O)c3)oc3cc(O)cc(O)c3c2=O)C(O)C(O)C1O', after('C6H10O4', QUERCETIN)],
  ['Rutin', 'C27H30O16', 'CC1OC(OCC2OC(Oc3c(-c4ccc(O)c(O)c4)oc4cc(O)cc(O)c4c3=O)C(O)C(O)C2O)C(O)C(O)C1O', after('C6H10O4 C6H10O5', QUERCETIN)],
  ['Kaempferol', 'C15H10O6', 'Oc1ccc(cc1)-c1oc2cc(O)cc(O)c2c(=O)c1O', KAEMPFEROL],
  ['Astragalin', 'C21H20O11', 'OCC1OC(Oc2c(-c3ccc(O)cc3)oc3cc(O)cc(O)c3c2=O)C(O)C(O)C1O', after('C6H10O5', KAEMPFEROL)],
  ['Caffeine', 'C8H10N4O2', 'Cn1cnc2c1c(=O)n(C)c(=O)n2C', [...PURINE, 'C2H3NO CH3', 'C2H3NO CO C2H3N']],
  ['Theophylline', 'C7H8N4O2', 'Cn1c(=O)c2[nH]cnc2n(C)c1=O', [...PURINE, 'CO2']],
  ['Theobromine', 'C7H8N4O2', 'Cn1cnc2c1c(=O)[nH]c(=O)n2C', ['CHNO CO CHN', 'H2O CO CHN', 'CO2 CH3', 'CHNO CO C2H3N']],
  ['Pentoxifylline', 'C13H18N4O3', 'CC(=O)CCCCn1c(=O)c2c(ncn2C)n(C)c1=O', ['C6H10O CHNO CO CHN', 'C6H10O H2O', 'C7H8N4O2', 'C3H6O']],
  ['Sulfadiazine', 'C10H10N4O2S', 'Nc1ccc(cc1)S(=O)(=O)Nc1ncccn1', sulfonamide('C4H5N3')],
  ['Sulfamethazine', 'C12H14N4O2S', 'Cc1cc(C)nc(NS(=O)(=O)c2ccc(N)cc2)n1', sulfonamide('C6H9N3')],
  ['Sulfamethoxazole', 'C10H11N3O3S', 'Cc1cc(NS(=O)(=O)c2ccc(N)cc2)no1', sulfonamide('C4H6N2O')],
  ['Sulfathiazole', 'C9H9N3O2S2', 'Nc1ccc(cc1)S(=O)(=O)Nc1nccs1', sulfonamide('C3H4N2S')],
  ['Sulfapyridine', 'C11H11N3O2S', 'Nc1ccc(cc1)S(=O)(=O)Nc1ccccn1', sulfonamide('C5H6N2')],
  ['Atrazine', 'C8H14ClN5', 'CCNc1nc(Cl)nc(NC(C)C)n1', [...after('C3H6', TRIAZINE), 'C3H6 C2H4 CH2N2', 'C3H6 CH2N2 ClH']],
  ['Simazine', 'C7H12ClN5', 'CCNc1nc(Cl)nc(NCC)n1', [...after('C2H4', TRIAZINE), 'ClH CH2N2 C2H4', 'C2H4 C2H4']],
  ['Terbuthylazine', 'C9H16ClN5', 'CCNc1nc(Cl)nc(NC(C)(C)C)n1', [...after('C4H8', TRIAZINE), 'C4H8 C2H4 CH2N2', 'C4H8 CH2N2 ClH']],
  ['Phenylalanine', 'C9H11NO2', 'NC(Cc1ccccc1)C(=O)O', [...AMINO_ACID, 'CH2O2 CHN']],
  ['Tyrosine', 'C9H11NO3', 'NC(Cc1ccc(O)cc1)C(=O)O', [...AMINO_ACID, 'CH2O2 H3N CO', 'H3N C2H2O CO']],
  ['Levodopa', 'C9H11NO4', 'NC(Cc1ccc(O)c(O)c1)C(=O)O', [...AMINO_ACID, 'CH2O2 H3N CO CO', 'CH2O2 H3N H2O']],
  ['Tryptophan', 'C11H12N2O2', 'NC(Cc1c[nH]c2ccccc12)C(=O)O', ['H3N C2H2O CO CHN', 'CH2O2 CHN', 'H3N H2O CO', 'H3N CO2']],
  ['Atenolol', 'C14H22N2O3', 'CC(C)NCC(O)COc1ccc(CC(N)=O)cc1', [...ISOPROPYLAMINE, 'H2O C3H6 H3N CH3NO', 'C8H9NO2 C3H6 H2O', 'C8H9NO2 H2O']],
  ['Metoprolol', 'C15H25NO3', 'COCCc1ccc(OCC(O)CNC(C)C)cc1', [...ISOPROPYLAMINE, 'H2O C3H6 H3N CH4O', 'C9H12O2 C3H6 H2O', 'C9H12O2 H2O']],
  ['Propranolol', 'C16H21NO2', 'CC(C)NCC(O)COc1cccc2ccccc12', [...ISOPROPYLAMINE, 'H2O C3H6 H3N CO', 'C10H8O C3H6 H2O', 'C10H8O H2O']],
];

export const EXAMPLE_COMPOUNDS = TABLE.map(([name, formula, smiles, pathways]): ExampleCompound => ({
  name,
  formula,
  smiles,
  pathways,
}));
