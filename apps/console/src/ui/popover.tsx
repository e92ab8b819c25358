import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { Icon } from './icon.js';

interface PopoverProps {
  label: ReactNode;
  id?: string;
  className?: string;
  children: (close: () => void) => ReactNode;
}

/** A button that opens a panel below itself, until Escape, or a click or the focus elsewhere. */
export function Popover({ label, id, className = '', children }: PopoverProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [opener, setOpener] = useState<HTMLButtonElement | null>(null);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isOpen) return undefined;
    const closeIfOutside = ({ target }: Event): void => {
      const isAround = target instanceof Node && target.contains(root.current);
      if (!root.current?.contains(target as Node) && !(isAround && target === document.activeElement))
        setIsOpen(false);
    };
    const closeOnClick = ({ target }: Event): void =>
      setIsOpen(Boolean(root.current?.contains(target as Node)));
    const listening = new AbortController();
    document.addEventListener('pointerdown', closeOnClick, listening);
    document.addEventListener('focusin', closeIfOutside, listening);
    return () => listening.abort();
  }, [isOpen]);
  const close = (): void => {
    setIsOpen(false);
    opener?.focus();
  };
  const closeOnEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || !isOpen) return;
    event.preventDefault();
    close();
  };
  return (
    <div ref={root} className={`popover ${className}`} onKeyDown={closeOnEscape}>
      <button
        ref={setOpener}
        id={id}
        type="button"
        className="button"
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
      >
        <span className="clipped">{label}</span>
        <Icon name="down" />
      </button>
      {isOpen && <div className="popover-panel">{children(close)}</div>}
    </div>
  );
}
