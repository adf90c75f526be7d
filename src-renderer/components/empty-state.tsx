import { TriangleAlert, type LucideIcon } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { sentenceOf } from '../store/toasts';
import { Button } from './controls';

/** Fills a panel that has nothing to show, and says why or what to do. */
export function EmptyState(props: { icon?: LucideIcon; title: string; children?: ReactNode }): ReactNode {
  const { icon: Icon, title, children } = props;
  return (
    <div className="empty-state">
      {Icon && <Icon />}
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

/** What to show in place of a query's data: its error, or that it is loading. */
export const Pending = ({ query }: { query: { error: Error | undefined } }): ReactNode =>
  query.error ? (
    <EmptyState icon={TriangleAlert} title="This cannot be shown">
      {sentenceOf(query.error)}
    </EmptyState>
  ) : (
    <div className="empty-state loading" aria-busy>
      Loading…
    </div>
  );

/** A thin moving line at the top of a panel. It appears only if the wait is long. */
export const BusyBar = ({ isBusy }: { isBusy: boolean }): ReactNode => isBusy && <div className="busy-bar" aria-busy />;

/** Keeps a failure inside its panel. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { problem?: string | undefined }> {
  override state: { problem?: string | undefined } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: sentenceOf(error) };
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <EmptyState icon={TriangleAlert} title="This panel has failed">
        <p>{this.state.problem}</p>
        <Button onClick={() => this.setState({ problem: undefined })}>Try again</Button>
      </EmptyState>
    );
  }
}
