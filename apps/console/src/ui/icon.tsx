import type { ReactNode } from 'react';

const PATHS = {
  table: 'M4 5h16v14H4zM4 10h16M10 10v9',
  terminal: 'M5 7l5 5-5 5M12 18h7',
  model: 'M4 4v16h16M7 16c5 0 4-9 12-10',
  activity: 'M3 12h4l3-7 4 14 3-7h4',
  clock: 'M12 3a9 9 0 1 0 .01 0zM12 7v5l3 2',
  key: 'M8 11a4 4 0 1 0 .01 0zM11 12l9-8M16 8l3 3',
  code: 'M8 7l-5 5 5 5M16 7l5 5-5 5',
  book: 'M5 19V6a2 2 0 0 1 2-2h12v13H7a2 2 0 0 0 0 4h12',
  upload: 'M12 16V4M7 9l5-5 5 5M4 17v3h16v-3',
  download: 'M12 4v12M7 11l5 5 5-5M4 17v3h16v-3',
  close: 'M6 6l12 12M18 6L6 18',
  plus: 'M12 5v14M5 12h14',
  up: 'M6 15l6-6 6 6',
  down: 'M6 9l6 6 6-6',
  list: 'M9 6h11M9 12h11M9 18h11M4 6h.01M4 12h.01M4 18h.01',
  contrast: 'M12 3a9 9 0 1 0 .01 0zM12 3v18M12 9l5-4M12 15l8-6M13 20l8-6',
  leave: 'M10 4H5v16h5M15 8l4 4-4 4M19 12H9',
  search: 'M11 4a7 7 0 1 0 .01 0zM16 16l5 5',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
