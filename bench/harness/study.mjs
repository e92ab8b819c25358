import { readFileSync } from 'node:fs';

/** Runs the jobs of a file in `examples`, by the names of their outputs. */
export class Study {
  /** The jobs that have run. */
  done = {};

  constructor(service, example) {
    this.service = service;
    this.specs = JSON.parse(readFileSync(`examples/${example}.json`, 'utf8')).jobs;
  }

  /** Datasets are stored without their names, since each that has one would be profiled too. */
  async make(...names) {
    for (const name of names) {
      const spec = this.specs.find((one) =>
        Object.values(one).some((job) => (job.saveAs ?? job.name) === name),
      );
      const unnamed = JSON.stringify(spec, (key, value) => {
        if (key === 'saveAs') return undefined;
        return key === 'dataset' ? (this.done[value]?.datasetId ?? value) : value;
      });
      this.done[name] = await this.service.run(JSON.parse(unnamed));
    }
  }

  /** For each output, its rows as lists of values. */
  async tables(names) {
    const tables = {};
    for (const name of names) {
      tables[name] = [];
      for await (const row of this.service.client.datasets.rows(this.done[name].datasetId))
        tables[name].push(Object.values(row));
    }
    return tables;
  }
}
