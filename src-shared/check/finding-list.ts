import type { Finding } from '../base/findings';
import { labelOf } from '../bits/field';
import { nodeAt } from '../bits/trace';
import type { Bitstream } from '../stream/bitstream';
import { videoIdOf } from '../stream/sub-bitstreams';
import type { UnitSyntax } from '../stream/unit-syntax';
import { explain } from '../syntax/glossary/lookup';
import { RULES } from './catalogue';
import type { CheckFinding } from './rule';

const nameOf = ({ path, element }: Finding): string | undefined =>
  path?.findLast((step) => typeof step === 'string') ?? element?.replace(/\[.*/, '');

/** Gathers findings. Of those alike it keeps the first few, each with its bits, and counts the rest. */
export class FindingList {
  private readonly kinds = new Map<string, CheckFinding[]>();
  private latest: (UnitSyntax & { unit: number }) | undefined;

  constructor(
    private readonly bitstream: Bitstream,
    private readonly mostAlike: number,
  ) {}

  readonly add = (finding: CheckFinding): void => {
    const key = [
      finding.rule,
      finding.severity,
      finding.knownIn,
      finding.rule === 'level.limit' ? finding.message : nameOf(finding),
    ].join(' ');
    const alike = this.kinds.get(key) ?? this.kinds.set(key, []).get(key)!;
    // A known departure is a habit of the encoder, and one instance shows it.
    const most = finding.knownIn && Number.isFinite(this.mostAlike) ? 1 : this.mostAlike;
    if (alike.length < most) alike.push(this.completed(finding));
    else alike.at(-1)!.repeats = (alike.at(-1)!.repeats ?? 0) + 1;
  };

  copy(): FindingList {
    const copy = new FindingList(this.bitstream, this.mostAlike);
    for (const [key, alike] of this.kinds)
      copy.kinds.set(
        key,
        alike.map((finding) => ({ ...finding })),
      );
    return copy;
  }

  /** In the order of the file. */
  get all(): CheckFinding[] {
    return [...this.kinds.values()].flat().sort((a, b) => (a.bitOffset ?? 0) - (b.bitOffset ?? 0));
  }

  private completed(finding: CheckFinding): CheckFinding {
    const entry = this.bitstream.units[finding.unit ?? -1];
    const name = nameOf(finding);
    const isOfElement = name !== undefined && finding.rule.startsWith('syntax.');
    const ofElement = isOfElement
      ? explain(name, entry && videoIdOf(entry.header) ? 'video' : 'v3c')?.clause
      : undefined;
    const { severity, rule, clause = ofElement ?? RULES.get(rule)?.clause ?? 'V3C', ...rest } = finding;
    return { severity, rule, clause, ...rest, ...(entry && this.position(finding, entry.index)) };
  }

  /** The bits of the element, or of the nearest structure around it that was read. */
  private position({ nal, path = [], bitOffset, frame }: Finding, unit: number): Partial<Finding> {
    if (this.latest?.unit !== unit) this.latest = { unit, ...this.bitstream.unitSyntax(unit) };
    const { trace, nals } = this.latest;
    const nalEntry = nals[nal ?? -1];
    const known = frame ?? nalEntry?.frame;
    const when = known === undefined ? {} : { frame: known };
    if (bitOffset !== undefined) return when;
    const nodes = path.length === 0 ? [] : nalEntry ? this.bitstream.nalSyntax(unit, nalEntry.nal) : trace;
    for (let depth = path.length; depth > 0; depth--) {
      const node = nodeAt(nodes, path.slice(0, depth));
      if (node)
        return {
          ...when,
          path: path.slice(0, depth),
          element: labelOf(node.name, node.indices),
          bitOffset: node.bitOffset,
          bitCount: node.bitCount,
        };
    }
    const { byteOffset, byteLength } = nalEntry ?? this.bitstream.units[unit]!;
    return { ...when, bitOffset: 8 * byteOffset, bitCount: 8 * byteLength };
  }
}
