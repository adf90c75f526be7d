import type { ReactNode } from 'react';
import { Button } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { checkAgain, useCheck } from './store';

/** Stands in for a report that is not there. */
export const Unchecked = (): ReactNode =>
  useCheck((state) => state.running) ? (
    <Pending query={{ error: undefined }} />
  ) : (
    <EmptyState title="The stream has not been checked">
      <Button onClick={() => checkAgain(false)}>Check it</Button>
    </EmptyState>
  );
