import { LayoutDashboard } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortcutLabel } from '../features/shortcuts';
import { useStudio } from '../store/studio';
import { layoutFor, switchLayout, useLayoutChoice } from './dock-layout';
import { LAYOUTS, layoutShortcut, suits } from './layouts';

export function LayoutSwitch(): ReactNode {
  const stream = useStudio((state) => state.stream);
  const shown = layoutFor(useLayoutChoice().id, stream?.toolset);
  return (
    stream && (
      <div className="layout-switch" role="group" aria-label="Layouts">
        <LayoutDashboard />
        {LAYOUTS.filter((layout) => suits(layout, stream.toolset)).map((layout) => (
          <button
            key={layout.id}
            type="button"
            className="tool"
            aria-label={`${layout.title} layout`}
            aria-pressed={layout === shown}
            title={`${layout.hint} (${shortcutLabel(layoutShortcut(layout))})`}
            onClick={() => switchLayout(layout.id)}
          >
            {layout.title}
          </button>
        ))}
      </div>
    )
  );
}
