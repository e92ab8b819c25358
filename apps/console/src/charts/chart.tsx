import { plot, type PlotOptions } from '@observablehq/plot';
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';

export const SERIES_COLORS = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `var(--series-${number})`);
export const [MAIN_COLOR, SECOND_COLOR] = SERIES_COLORS;
export const QUIET_COLOR = 'var(--faint)';

interface ChartProps {
  /** What it shows, for screen readers. */
  label: string;
  options: (width: number) => PlotOptions;
}

/** An Observable Plot that fills the width it is given. */
export function Chart({ label, options }: ChartProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (width === 0) return;
    const figure = plot({ width, ...options(width) });
    // The content security policy forbids Plot's inline style sheet. Its rules are in charts.css.
    figure.querySelector('style')?.remove();
    host.current?.replaceChildren(figure);
  }, [options, width]);
  return <div ref={host} className="chart" role="img" aria-label={label} />;
}

export function Legend({ entries }: { entries: [label: string, color: string][] }): ReactNode {
  return (
    <ul className="legend">
      {entries.map(([label, color], index) => (
        <li key={index}>
          <span className="swatch" style={{ background: color }} />
          <span className="clipped">{label}</span>
        </li>
      ))}
    </ul>
  );
}
