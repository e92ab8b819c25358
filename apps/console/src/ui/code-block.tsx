import { type ReactNode, useRef, useState } from 'react';
import { Button } from './button.js';

export function CodeBlock({ label, text }: { label: string; text: string }): ReactNode {
  const block = useRef<HTMLPreElement>(null);
  const [outcome, setOutcome] = useState<{ text: string; word: string }>();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, word: 'Copied' });
    } catch {
      // Over plain HTTP, other than on this machine, a page has no clipboard.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setOutcome({ text, word: document.execCommand('copy') ? 'Copied' : 'Selected: press Ctrl+C' });
    }
  }
  return (
    <div className="code-block">
      <div className="row spread">
        <h3>{label}</h3>
        <Button look="quiet" aria-label={`Copy ${label}`} onClick={() => void copy()}>
          <span aria-live="polite">{outcome?.text === text ? outcome.word : 'Copy'}</span>
        </Button>
      </div>
      <pre ref={block} tabIndex={0} role="group" aria-label={label}>
        {text}
      </pre>
    </div>
  );
}
