import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/base/errors';
import { Badge } from './Badge';
import { ErrorState } from './states';

interface Props {
  name: string;
  /** For a header or a cell, where there is no room for a message. */
  compact?: boolean;
  children: ReactNode;
}

/** Keeps a fault in one part of the screen from blanking the rest. */
export class Boundary extends Component<Props, { error: string | null }> {
  override state = { error: null };

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    const { name, compact, children } = this.props;
    if (this.state.error === null) return children;
    const error = `${name} could not be shown: ${this.state.error}`;
    if (compact)
      return (
        <Badge tone="bad" title={error}>
          Fault
        </Badge>
      );
    return <ErrorState error={error} onRetry={() => this.setState({ error: null })} />;
  }
}
