import type { ReactNode } from 'react';
import { useFirstFew } from '../ui/use-first-few.js';
import { MAIN_COLOR, SECOND_COLOR } from './chart.js';

export interface Bar {
  label: string;
  value: number;
  /** The value as it is printed. */
  text: string;
}

interface BarListProps {
  label: string;
  bars: readonly Bar[];
  /** The value of a full bar. By default, the largest. */
  full?: number;
}

/** Labelled bars from zero. They are HTML, not SVG, so that long names can be truncated and screen readers can read them. */
export function BarList({ label, bars, full }: BarListProps): ReactNode {
  const [shown, more] = useFirstFew(bars, 15);
  const low = Math.min(0, ...bars.map(({ value }) => value));
  const span = (full ?? Math.max(0, ...bars.map(({ value }) => value))) - low || 1;
  const percent = (part: number): string => `${(100 * part) / span}%`;
  return (
    <>
      <ul className="bars" aria-label={label}>
        {shown.map(({ label: name, value, text }, index) => (
          <li key={index}>
            <span className="clipped" title={name}>
              {name}
            </span>
            <span className="track">
              {value !== 0 && (
                <span
                  style={{
                    left: percent(Math.min(0, value) - low),
                    width: percent(Math.abs(value)),
                    background: value < 0 ? SECOND_COLOR : MAIN_COLOR,
                  }}
                />
              )}
            </span>
            <span className="right muted">{text}</span>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
