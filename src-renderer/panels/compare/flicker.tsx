import { useEffect, type ReactNode } from 'react';
import { Toggle } from '../../components/controls';
import { flip, useCompare } from './store';

const FLICKER_MS = 500;

/** Shows A and B in turn in one place, where the eye finds what moves. */
export function FlickerControls(): ReactNode {
  const flicker = useCompare((state) => state.flicker);
  const side = useCompare((state) => state.side);
  useEffect(() => {
    if (flicker !== 'running') return;
    const timer = setInterval(() => flip('running'), FLICKER_MS);
    return () => clearInterval(timer);
  }, [flicker]);
  return (
    <>
      <Toggle
        label="Flicker"
        title="Show A and B in turn, in one place. X changes them by hand."
        value={flicker !== undefined}
        onChange={(isOn) => useCompare.setState({ flicker: isOn ? 'running' : undefined, side: 'a' })}
      />
      {flicker &&
        (['a', 'b'] as const).map((each) => (
          <Toggle
            key={each}
            label={each.toUpperCase()}
            title={`Stay on ${each.toUpperCase()}`}
            value={each === side}
            onChange={() => useCompare.setState({ flicker: 'held', side: each })}
          />
        ))}
    </>
  );
}
