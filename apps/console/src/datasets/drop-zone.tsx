import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { DatasetEntry } from '../api/operations/datasets.js';
import { asName, newestOfEachName } from '../api/refs.js';
import { Form } from '../forms/field.js';
import { Checkbox, TextField } from '../forms/inputs.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Icon } from '../ui/icon.js';
import { KeyFields } from './key-fields.js';
import { callOf, type UploadRequest, UploadProgress, useUpload } from './upload-progress.js';

const nameOf = (file: File): string =>
  asName(file.name.replace(/(\.\w{1,7})?(\.gz|\.zip)?$/i, '')) || 'upload';

/** Accepts files dropped anywhere on the page. Returns whether files are being dragged over it. */
function useDroppedFiles(onFiles: (files: File[]) => void): boolean {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover');
      if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, handle, listening);
    return () => listening.abort();
  }, [onFiles]);
  return isOver;
}

export function DropZone({ datasets }: { datasets: DatasetEntry[] }): ReactNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [pending, setPending] = useState<UploadRequest>();
  const upload = useUpload();
  const send = (request: UploadRequest): void => {
    setPending(undefined);
    upload.send(request);
  };
  const newestNamed = (name: string | undefined): DatasetEntry | undefined =>
    newestOfEachName(datasets).find((dataset) => dataset.name === name);
  // One file under a new name needs no confirmation.
  const take = (files: File[]): void => {
    if (files.length === 0 || upload.isSending) return;
    const request = { files, name: nameOf(files[0]), append: false };
    if (files.length > 1 || newestNamed(request.name)) setPending(request);
    else send(request);
  };
  const isOver = useDroppedFiles(take);
  const earlier = newestNamed(pending?.name);
  const isTaken = earlier !== undefined;
  return (
    <>
      <div className={`drop-zone ${isOver ? 'over' : ''}`}>
        <Icon name="upload" />
        <h2>Drop a file here</h2>
        <p className="muted">
          CSV, Excel, ODS, JSON, Parquet or Arrow, also compressed. Assay works out how to read it.
        </p>
        <Button look="primary" disabled={upload.isSending} onClick={() => chooser.current?.click()}>
          Choose a file
        </Button>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            take([...(target.files ?? [])]);
            target.value = '';
          }}
        />
      </div>
      {pending && (
        <Form className="card stack" onSubmit={() => send(pending)}>
          <h2>
            {pending.files.length > 1
              ? `${pending.files.length} files, read as one table`
              : pending.files[0].name}
          </h2>
          <TextField
            label="Name"
            hint={isTaken ? 'This name exists, so this becomes its next version.' : undefined}
            autoFocus
            required
            value={pending.name}
            onChange={(name) =>
              setPending({ ...pending, name, append: pending.append && !!newestNamed(name), key: undefined })
            }
          />
          {isTaken && (
            <Checkbox
              label="Add to the rows that it has"
              checked={pending.append}
              onChange={(append) => setPending({ ...pending, append, key: undefined })}
            />
          )}
          {earlier && pending.append && (
            <KeyFields
              columns={earlier.columns}
              value={pending.key}
              onChange={(key) => setPending({ ...pending, key })}
            />
          )}
          <div className="row">
            <Button type="submit" look="primary">
              Upload
            </Button>
            <Button onClick={() => setPending(undefined)}>Cancel</Button>
            <CallButton call={callOf(pending)} />
          </div>
        </Form>
      )}
      <UploadProgress upload={upload} />
    </>
  );
}
