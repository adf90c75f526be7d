/** Names and indices that lead to a value, such as `['ref_list_struct', 0, 'num_ref_entries']`. */
export type Path = readonly (string | number)[];

export type Severity = 'error' | 'warning' | 'note';

/** A place in the syntax: a V3C unit, a NAL unit in it, and a structure or element in that. */
export interface SyntaxAddress {
  /** Index of the V3C unit in the file. */
  unit: number;
  /** Index of the NAL unit in the V3C unit. */
  nal?: number;
  /** Names and indices from the NAL unit, or from the V3C unit when there is no `nal`. */
  path?: Path;
}

/** Something to tell the user about a stream, with as much of its position as is known. */
export interface Finding extends Partial<SyntaxAddress> {
  severity: Severity;
  /** Stable identifier, such as `syntax.range`. */
  rule: string;
  clause?: string;
  message: string;
  element?: string;
  /** From the start of the file. */
  bitOffset?: number;
  bitCount?: number;
  frame?: number;
  atlas?: number;
  patch?: number;
  found?: number | string;
  allowed?: string;
}

/** One line for a terminal or a tooltip. */
export function describeFinding(finding: Finding): string {
  const { frame, unit, nal, element, bitOffset } = finding;
  const place = [
    frame === undefined ? '' : `frame ${frame}`,
    unit === undefined ? '' : `unit ${unit}`,
    nal === undefined ? '' : `NAL unit ${nal}`,
    element ?? '',
    bitOffset === undefined ? '' : `bit ${bitOffset}`,
  ].filter(Boolean);
  const where = place.length > 0 ? ` (${place.join(', ')})` : '';
  return `${finding.severity} ${finding.rule}: ${finding.message}${where}`;
}

/** Without those that say the same of the same place as an earlier one. */
export function distinctFindings(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter((finding) => seen.size < seen.add(describeFinding(finding)).size);
}
