import type { ReactNode } from 'react';
import { Checkbox } from '../components/controls';

export function Slider(props: {
  label: string;
  value: number;
  min: number;
  max: number;
  width?: number;
  onChange(value: number): void;
}): ReactNode {
  const { label, value, min, max, width, onChange } = props;
  return (
    <input
      type="range"
      title={label}
      aria-label={label}
      style={{ width }}
      {...{ value, min, max }}
      step={(max - min) / 50}
      onChange={(event) => onChange(event.target.valueAsNumber)}
    />
  );
}

/** The list with or without an item. */
export const toggled = <T,>(items: readonly T[], item: T, isOn: boolean): T[] => [
  ...items.filter((other) => other !== item),
  ...(isOn ? [item] : []),
];

/** A checkbox for each title; `value` lists those that are on. */
export function Checklist<K extends string>(props: {
  titles: Partial<Record<K, string>>;
  value: K[];
  onChange(value: K[]): void;
}): ReactNode {
  const { titles, value, onChange } = props;
  return (Object.keys(titles) as K[]).map((key) => (
    <Checkbox
      key={key}
      label={titles[key]!}
      value={value.includes(key)}
      onChange={(isOn) => onChange(toggled(value, key, isOn))}
    />
  ));
}
