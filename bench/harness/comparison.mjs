import { atMost, median } from './figures.mjs';

/** Runs Assay and its peers in turn, for several rounds. A run has a cost and an `output`. */
export class Comparison {
  runs = {};

  /** `agree` throws if a peer's output is not Assay's. No time is reported then. */
  static async run({ rounds, hasPeers }, { assay, peers = {}, agree }) {
    const comparison = new Comparison();
    for (let round = 0; round < rounds; round++) {
      const ours = await assay();
      (comparison.runs.Assay ??= []).push(ours);
      for (const [name, peer] of hasPeers ? Object.entries(peers) : []) {
        const theirs = await peer();
        try {
          agree(ours.output, theirs.output);
        } catch (error) {
          throw new Error(`Against ${name}: ${error.message}`, { cause: error });
        }
        (comparison.runs[name] ??= []).push(theirs);
      }
    }
    return comparison;
  }

  /** Assay's time over that of the fastest of these peers. There is no figure if they did not run. */
  timeTarget(limit, ...names) {
    if (!this.runs[names[0]]) return undefined;
    const ratios = this.runs.Assay.map(
      ({ seconds }, round) => seconds / Math.min(...names.map((name) => this.runs[name][round].seconds)),
    );
    const whose = names.length > 1 ? `the faster of ${names.join(' and ')}` : names[0];
    return { ...atMost(`time over ${whose}`, median(ratios), limit), rounds: ratios };
  }

  memoryTarget(gigabytes) {
    return atMost('peak memory, GB', this.costs().Assay.peakBytes / 1e9, gigabytes);
  }

  /** How far a figure of Assay's output, where more is better, falls short of the best peer's. */
  qualityTarget(label, figureOf, limit) {
    const { Assay: ours, ...theirs } = Object.fromEntries(
      Object.entries(this.runs).map(([name, runs]) => [
        name,
        median(runs.map(({ output }) => figureOf(output))),
      ]),
    );
    const figures = Object.values(theirs);
    const own = { label, value: ours };
    return figures.length === 0
      ? [own]
      : [own, atMost(`${label}, short of the best peer's by`, Math.max(...figures) - ours, limit)];
  }

  costs() {
    return Object.fromEntries(Object.entries(this.runs).map(([name, runs]) => [name, summarize(runs)]));
  }

  report(...figures) {
    return { costs: this.costs(), figures: figures.flat().filter(Boolean) };
  }
}

/** Median times, and the highest peak. */
export function summarize(runs) {
  const stages = Object.keys(runs[0].stages ?? {}).map((name) => [
    name,
    summarize(runs.map((run) => run.stages[name])),
  ]);
  return {
    seconds: median(runs.map((run) => run.seconds)),
    cpuSeconds: median(runs.map((run) => run.cpuSeconds)),
    peakBytes: Math.max(...runs.map((run) => run.peakBytes)),
    ...(stages.length > 0 && { stages: Object.fromEntries(stages) }),
  };
}
