import { type ReactNode, useEffect, useRef, useState } from 'react';
import { asName } from '../api/refs.js';
import { Form } from '../forms/field.js';
import { Checkbox, TextField } from '../forms/inputs.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Icon } from '../ui/icon.js';
import { callOf, type Sending, UploadProgress, useUpload } from './upload-progress.js';

const nameOf = (file: File): string =>
  asName(file.name.replace(/(\.\w{1,7})?(\.gz|\.zip)?$/i, '')) || 'upload';

/** Takes files that are dropped anywhere on the page. Answers whether some are over it. */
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

export function DropZone({ takenNames }: { takenNames: (string | null)[] }): ReactNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [asked, setAsked] = useState<Sending>();
  const upload = useUpload();
  const send = (sending: Sending): void => {
    setAsked(undefined);
    upload.send(sending);
  };
  // One file under a new name needs no questions.
  const take = (files: File[]): void => {
    if (files.length === 0 || upload.isSending) return;
    const sending = { files, name: nameOf(files[0]), append: false };
    if (files.length > 1 || takenNames.includes(sending.name)) setAsked(sending);
    else send(sending);
  };
  const isOver = useDroppedFiles(take);
  const isTaken = takenNames.includes(asked?.name ?? '');
  return (
    <>
      <div className={`drop-zone ${isOver ? 'over' : ''}`}>
        <Icon name="upload" />
        <h2>Drop a file here</h2>
        <p className="muted">CSV, Excel, JSON or Parquet, also zipped. Assay works out how to read it.</p>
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
      {asked && (
        <Form className="card stack" onSubmit={() => send({ ...asked, append: asked.append && isTaken })}>
          <h2>
            {asked.files.length > 1 ? `${asked.files.length} files, read as one table` : asked.files[0].name}
          </h2>
          <TextField
            label="Name"
            hint={isTaken ? 'This name exists, so this becomes its next version.' : undefined}
            autoFocus
            required
            value={asked.name}
            onChange={(name) => setAsked({ ...asked, name })}
          />
          {isTaken && (
            <Checkbox
              label="Add to the rows that it has"
              checked={asked.append}
              onChange={(append) => setAsked({ ...asked, append })}
            />
          )}
          <div className="row">
            <Button type="submit" look="primary">
              Upload
            </Button>
            <Button onClick={() => setAsked(undefined)}>Cancel</Button>
            <CallButton call={callOf(asked)} />
          </div>
        </Form>
      )}
      <UploadProgress upload={upload} />
    </>
  );
}
