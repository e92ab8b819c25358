import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type Dataset, type Profile } from '#contract';
import { DATABASE, type Database, type Transaction } from '#platform';
import { UNFINISHED } from '../common/in-use.js';
import { JobsService } from '../jobs/jobs.service.js';
import { AutomaticProfiles } from './automatic-profiles.service.js';
import { type Version, WARNING_FIELDS } from './earlier-warnings.js';
import { withWarningAlerts } from './warning-alerts.js';

// A client that saw no unfinished job expects the profile to be there.
const DEFERRED_WAIT_SECONDS = 15;

@Injectable()
export class ProfilesService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly jobs: JobsService,
    private readonly automatic: AutomaticProfiles,
  ) {}

  async get(projectId: string, dataset: Dataset, waitSeconds: number): Promise<Profile> {
    const [profile] = await this.getMany(projectId, [dataset.id], waitSeconds);
    if (profile) return profile;
    const [jobId] = await this.findUnfinishedJobs([dataset.id]);
    if (jobId)
      throw new AssayError('NOT_READY', `Job ${jobId} is still making the profile. Ask again with ?wait=60.`);
    throw new AssayError(
      'NOT_FOUND',
      `This dataset has no profile. Submit the job {"profile": {"dataset": "${dataset.id}"}}.`,
    );
  }

  /** In the order of the ids. Waits for those that a job is making. */
  async getMany(
    projectId: string,
    datasetIds: readonly string[],
    waitSeconds: number,
  ): Promise<(Profile | null)[]> {
    const stored = await this.read(datasetIds);
    const missing = datasetIds.filter((_id, index) => !stored[index]);
    if (missing.length === 0) return stored;
    const wait = (await this.automatic.start(missing))
      ? Math.max(waitSeconds, DEFERRED_WAIT_SECONDS)
      : waitSeconds;
    const jobIds = await this.findUnfinishedJobs(missing);
    await Promise.all(jobIds.map((id) => this.jobs.get(projectId, id, wait)));
    return this.read(datasetIds);
  }

  /** Returns the profile as it will be read. */
  async save(tx: Transaction, datasetId: string, profile: Profile): Promise<Profile> {
    await tx.$executeRaw`
      INSERT INTO "DatasetProfile" VALUES (${datasetId}, ${JSON.stringify(profile)})
      ON CONFLICT ("datasetId") DO UPDATE SET "profileJson" = EXCLUDED."profileJson"`;
    const version = await tx.dataset.findUniqueOrThrow({ where: { id: datasetId }, select: WARNING_FIELDS });
    return withWarningAlerts(tx, profile, version);
  }

  private async read(ids: readonly string[]): Promise<(Profile | null)[]> {
    const rows = await this.database.$queryRaw<(Version & { profileJson: string })[]>`
      SELECT "profileJson", id, name, version, "warningsJson", "readingJson", "uploadIds", "inputIds"
      FROM "DatasetProfile" JOIN "Dataset" ON id = "datasetId" WHERE id = ANY(${[...ids]})`;
    const profiles = new Map<string, Profile>();
    // Added on reading, so that profiles which earlier releases stored have them too.
    for (const row of rows)
      profiles.set(
        row.id,
        await withWarningAlerts(this.database, JSON.parse(row.profileJson) as Profile, row),
      );
    return ids.map((id) => profiles.get(id) ?? null);
  }

  private async findUnfinishedJobs(datasetIds: string[]): Promise<string[]> {
    const jobs = await this.database.job.findMany({
      where: { kind: 'PROFILE', status: UNFINISHED, inputIds: { hasSome: datasetIds } },
      select: { id: true },
    });
    return jobs.map((job) => job.id);
  }
}
