import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { logCall } from '../api/call-log.js';
import type { Call } from '../api/call.js';
import { Button } from './button.js';
import { Popover } from './popover.js';
import { toastError } from './toasts.js';

export interface Download {
  label: string;
  fileName: string;
  call: Call;
  fetch: () => Promise<Response>;
}

// The browser reads the object after the click has returned.
const KEEP_OBJECT_MS = 60_000;

async function save({ call, fileName, fetch }: Download): Promise<void> {
  logCall(call);
  const href = URL.createObjectURL(await (await fetch()).blob());
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_OBJECT_MS);
}

export function DownloadMenu({ downloads }: { downloads: Download[] }): ReactNode {
  const { mutate, isPending } = useMutation({ mutationFn: save, onError: toastError });
  return (
    <Popover label={isPending ? 'Downloading…' : 'Download'} className="menu">
      {(close) =>
        downloads.map((download) => (
          <Button
            key={download.label}
            look="quiet"
            icon="download"
            onClick={() => {
              close();
              mutate(download);
            }}
          >
            {download.label}
          </Button>
        ))
      }
    </Popover>
  );
}
