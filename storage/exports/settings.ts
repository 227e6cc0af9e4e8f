export const EXPORT_FORMATS = ['pairs', 'matrix'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
