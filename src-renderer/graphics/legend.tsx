import type { ReactNode } from 'react';
import { formatNumber } from '../components/format';
import { COLOUR_MAPS, type ColourScale } from './colour-maps';
import './graphics.css';

export interface LegendEntry {
  colour: string;
  title: string;
}

const MOST_ENTRIES = 24;

export const CategoryLegend = ({ entries }: { entries: LegendEntry[] }): ReactNode => (
  <ul className="category-legend" aria-label="Legend">
    {entries.slice(0, MOST_ENTRIES).map(({ colour, title }) => (
      <li key={title}>
        <span className="swatch" style={{ background: colour }} />
        {title}
      </li>
    ))}
    {entries.length > MOST_ENTRIES && <li>and {entries.length - MOST_ENTRIES} more</li>}
  </ul>
);

export const ScaleLegend = ({
  scale: { map, min, max },
  unit,
}: {
  scale: ColourScale;
  unit?: string | undefined;
}): ReactNode => (
  <span className="scale-legend" aria-label="Colour scale">
    {formatNumber(min, 3)}
    <i style={{ background: `linear-gradient(to right, ${COLOUR_MAPS[map].join()})` }} />
    {formatNumber(max, 3)} {unit}
  </span>
);

/** Says, on top of a picture or a scene, why something is not there. */
export const Notice = ({ title, children }: { title: string; children?: ReactNode }): ReactNode => (
  <div className="notice" role="status">
    <strong>{title}</strong>
    {children}
  </div>
);
