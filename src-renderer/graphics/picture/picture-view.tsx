import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { create, useStore, type StoreApi } from 'zustand';
import { middleOf, type Box, type Point } from '@shared/space/box';
import { IconButton } from '../../components/controls';
import { formatNumber } from '../../components/format';
import { useSize } from '../../components/use-size';
import { CategoryLegend, type LegendEntry } from '../legend';
import { bestColumns, fit, zoomAbout, type Framing } from './framing';
import { readLayers } from './layers';
import { PicturePane, type Pane } from './pane';

const TITLE_HEIGHT = 20;

type Hover = StoreApi<{ place?: { key: string; at: Point } | undefined }>;

const Values = ({ label, items }: { label: string; items: (string | number)[][] }): ReactNode => (
  <output className="ellipsis" aria-label={label}>
    {items.map(([name, value], i) => (
      <span key={i}>
        {name} <b>{value}</b>{' '}
      </span>
    ))}
  </output>
);

/** The sample under the pointer, or else the selected one in the last of the panes. */
function usePlace(panes: GroupedPane[], hover: Hover): { pane: GroupedPane; at: Point } | undefined {
  const { place } = useStore(hover);
  const pane = panes.findLast(({ key, picked }) => (place ? key === place.key : picked));
  const at = place?.at ?? pane?.picked;
  return pane && at && { pane, at };
}

/** The values of that sample in every pane of the same `group`. */
function Readout({ panes, hover, hint }: { panes: GroupedPane[]; hover: Hover; hint: string }): ReactNode {
  const place = usePlace(panes, hover);
  if (!place) return <output className="ellipsis">{hint}</output>;
  const { pane, at } = place;
  const alike = panes.filter((other) => other === pane || (other.group !== undefined && other.group === pane.group));
  const readings = alike.flatMap((each) => readLayers(each.layers, each, { x: at.x + 0.5, y: at.y + 0.5 }));
  const items = [
    ['x', at.x],
    ['y', at.y],
    ...readings.map(({ label, value }) => [label, value]),
    ...(pane.describe?.(at) ?? []),
  ];
  return <Values label="Sample values" items={items} />;
}

function BlockReadout({ panes, hover }: { panes: GroupedPane[]; hover: Hover }): ReactNode {
  const { pane, at } = usePlace(panes, hover) ?? {};
  const items = at && pane?.describeBlock?.(at);
  return (
    <div className="readout">
      {items ? (
        <Values label="Block values" items={[[`${pane!.title}:`, ''], ...items]} />
      ) : (
        'Point at a block to read it out'
      )}
    </div>
  );
}

/** Panes of one group show the same samples, and are read out together. */
export type GroupedPane = Pane & { group?: string | number };

interface Props {
  panes: GroupedPane[];
  /** Without one the pictures fit their panes. */
  framing: Framing | undefined;
  onFrame(framing: Framing | undefined): void;
  /** Is told how many device pixels wide the widest picture is drawn. */
  onShownWidth?(pixels: number): void;
  /** What the F key brings into view. */
  focus?: Box | undefined;
  legend?: LegendEntry[] | undefined;
  /** Shown while no sample is read out. */
  hint?: string;
  /** Gives the panes' `describeBlock` its line. */
  hasBlocks?: boolean;
  /** On top of all the panes. */
  overlay?: ReactNode;
}

/** Pictures side by side with one zoom and one position, their exact values, and whatever is drawn over them. */
export function PictureView({
  panes,
  framing,
  onFrame,
  onShownWidth,
  focus,
  legend,
  overlay,
  hasBlocks,
  hint = 'Click a sample to trace it',
}: Props): ReactNode {
  const grid = useRef<HTMLDivElement>(null);
  const room = useSize(grid);
  const [hover] = useState<Hover>(() => create(() => ({})));
  const extent = {
    width: Math.max(1, ...panes.map(({ width }) => width)),
    height: Math.max(1, ...panes.map(({ height }) => height)),
  };
  const columns = bestColumns(panes.length, extent, room, TITLE_HEIGHT);
  const rows = Math.max(1, Math.ceil(panes.length / columns));
  const cell = { width: room.width / columns, height: room.height / rows - TITLE_HEIGHT };
  const { x, y, zoom } = framing ?? fit(extent, cell);
  const shown = useMemo(() => ({ x, y, zoom }), [x, y, zoom]);
  const shownWidth = extent.width * zoom * devicePixelRatio;
  useEffect(() => onShownWidth?.(shownWidth), [onShownWidth, shownWidth]);

  const picked = panes.find((pane) => pane.picked)?.picked;
  const zoomTo = (next: number): void =>
    onFrame(
      picked
        ? { ...zoomAbout(shown, next / zoom), x: picked.x + 0.5, y: picked.y + 0.5 }
        : zoomAbout(shown, next / zoom),
    );
  const zoomIn = (): void => zoomTo(2 ** (Math.floor(Math.log2(zoom) + 0.01) + 1));
  const zoomOut = (): void => zoomTo(2 ** (Math.ceil(Math.log2(zoom) - 0.01) - 1));
  const keys = {
    '+': zoomIn,
    '=': zoomIn,
    '-': zoomOut,
    '0': () => onFrame(undefined),
    '1': () => zoomTo(1),
    f: () => onFrame(focus && { ...middleOf(focus), zoom: 0.7 * fit(focus, cell).zoom }),
  };

  return (
    <>
      <div className="fill">
        <div ref={grid} className="picture-grid" style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}>
          {panes.map((pane) => (
            <PicturePane
              key={pane.key}
              pane={pane}
              framing={shown}
              onFrame={onFrame}
              keys={keys}
              onHover={(at) => hover.setState({ place: at && { key: pane.key, at } })}
            />
          ))}
          {Array.from({ length: rows * columns - panes.length }, (_, i) => (
            <div key={i} className="picture-pane" />
          ))}
        </div>
        {overlay}
      </div>
      {legend && legend.length > 0 && <CategoryLegend entries={legend} />}
      {hasBlocks && <BlockReadout panes={panes} hover={hover} />}
      <div className="readout">
        <Readout panes={panes} hover={hover} hint={hint} />
        <IconButton icon={ZoomOut} title="Zoom out (−)" onClick={zoomOut} />
        <button type="button" className="tool mono" title="Actual size (1)" aria-label="Actual size" onClick={keys[1]}>
          {zoom >= 2 ? `${formatNumber(zoom, 3)}×` : `${Math.round(zoom * 100)}%`}
        </button>
        <IconButton icon={ZoomIn} title="Zoom in (+)" onClick={zoomIn} />
        <IconButton icon={Maximize} title="Fit (0)" onClick={keys[0]} />
      </div>
    </>
  );
}
