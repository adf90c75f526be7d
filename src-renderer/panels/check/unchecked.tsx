import type { ReactNode } from 'react';
import { EmptyState, Pending } from '../../components/empty-state';
import { useCheck } from './store';

/** Stands in for a report that is not there. */
export const Unchecked = (): ReactNode =>
  useCheck((state) => state.running) ? (
    <Pending query={{ error: undefined }} />
  ) : (
    <EmptyState title="The stream has not been checked">
      A very large stream, or one whose check was cancelled, is checked when you press Check.
    </EmptyState>
  );
