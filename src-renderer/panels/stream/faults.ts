import { useMemo } from 'react';
import type { Finding } from '@shared/base/findings';
import { addressKey, stepsTo } from '@shared/inspect/syntax-address';
import { useStudio } from '../../store/studio';

export interface Fault {
  finding: Finding;
  /** The finding is about this row, and not about one inside it. */
  isOwn: boolean;
}

/** The gravest error or warning in each row that has one, by the row's key. */
export function useFaults(): ReadonlyMap<string, Fault> {
  const findings = useStudio((state) => state.findings);
  return useMemo(() => {
    const faults = new Map<string, Fault>();
    for (const finding of findings) {
      const { unit, nal, path, severity } = finding;
      if (unit === undefined || severity === 'note') continue;
      const keys = stepsTo({ unit, nal, path }).map(addressKey);
      for (const key of keys) {
        const known = faults.get(key)?.finding.severity;
        if (!known || (known === 'warning' && severity === 'error'))
          faults.set(key, { finding, isOwn: key === keys.at(-1) });
      }
    }
    return faults;
  }, [findings]);
}
