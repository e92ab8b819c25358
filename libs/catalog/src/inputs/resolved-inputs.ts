import type { Dataset, InputType, JobInput, Model } from '#contract';
import type { UploadedFile } from '../storage/stored-upload.js';

const ID_PREFIXES: Record<InputType, string> = { dataset: 'ds_', model: 'mdl_', upload: 'upl_' };

/** The ids of one type among a job's inputs. A dataset and a model may have the same name. */
export const inputsOfType = (inputs: readonly JobInput[], type: InputType): JobInput[] =>
  inputs.filter(({ id }) => id.startsWith(ID_PREFIXES[type]));

/** What a reference meant when the job was submitted. */
export const pinnedId = (inputs: readonly JobInput[], type: InputType, ref: string): string | undefined =>
  inputsOfType(inputs, type).find((input) => input.ref === ref)?.id;

export interface InputRecords {
  dataset: Dataset;
  model: Model;
  upload: { id: string; files: UploadedFile[] };
}

/** The catalog's records of all that a spec reads, by reference. An implied input's reference is its id. */
export class ResolvedInputs {
  /** As the job reports them. */
  readonly list: JobInput[] = [];
  private readonly records: { [Type in InputType]: Map<string, InputRecords[Type]> } = {
    dataset: new Map(),
    model: new Map(),
    upload: new Map(),
  };

  add<Type extends InputType>(type: Type, ref: string, record: InputRecords[Type]): void {
    this.records[type].set(ref, record);
    this.list.push({ ref, id: record.id });
  }

  find<Type extends InputType>(type: Type, ref: string): InputRecords[Type] | undefined {
    return this.records[type].get(ref);
  }

  dataset(ref: string): Dataset {
    return this.get('dataset', ref);
  }

  model(ref: string): Model {
    return this.get('model', ref);
  }

  uploadedFiles(uploadIds: readonly string[]): UploadedFile[] {
    return uploadIds.flatMap((id) => this.get('upload', id).files);
  }

  private get<Type extends InputType>(type: Type, ref: string): InputRecords[Type] {
    const record = this.find(type, ref);
    if (!record)
      throw new Error(`The job kind's descriptor does not declare the ${type} ${ref} as an input.`);
    return record;
  }
}
