import { type ReactNode, useState } from 'react';
import { formatCount } from '../text/numbers.js';
import { Button } from './button.js';

/** The start of a long list, and a button that shows more of it. */
export function useFirstFew<Item>(items: readonly Item[], few: number): [shown: Item[], more: ReactNode] {
  const [count, setCount] = useState(few);
  const more = items.length > count && (
    <div className="row">
      <Button onClick={() => setCount(count * 2)}>Show more</Button>
      <span className="muted small">
        {formatCount(count)} of {formatCount(items.length)} shown
      </span>
    </div>
  );
  return [items.slice(0, count), more];
}
