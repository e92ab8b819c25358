const BAR_WIDTH = 24;
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error, shown only on a terminal, so that logs stay clean. */
export class ProgressBar {
  readonly isShown = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  private drawnAt: number | undefined;

  show(label: string, fraction: number, detail: string = ''): void {
    if (!this.isShown || (fraction < 1 && Date.now() - (this.drawnAt ?? 0) < REDRAW_MS)) return;
    this.drawnAt = Date.now();
    const filled = Math.min(1, fraction || 0);
    const bar = '█'.repeat(Math.round(filled * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${label.padEnd(9)} ${bar} ${String(Math.floor(filled * 100)).padStart(3)}%  ${detail}`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || Infinity) - 1));
  }

  clear(): void {
    if (this.drawnAt !== undefined) process.stderr.write(ERASE_LINE);
    this.drawnAt = undefined;
  }
}
