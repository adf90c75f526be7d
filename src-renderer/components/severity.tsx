import { CircleX, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Severity } from '@shared/base/findings';

export const SEVERITIES = ['error', 'warning', 'note'] as const;

const ICONS = { error: CircleX, warning: TriangleAlert, note: Info };

/** Each severity has its own shape as well as its colour. */
export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  const Icon = ICONS[severity];
  return <Icon className={severity} role="img" aria-label={severity} />;
}
