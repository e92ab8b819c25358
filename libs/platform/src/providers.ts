import type { ValueProvider } from '@nestjs/common';
import { JobSignals } from './database/job-signals.js';
import { ObjectCache } from './objects/object-cache.js';
import type { Platform } from './platform.js';
import { FlowQueue } from './queue/flow-queue.js';
import { JobQueue } from './queue/job-queue.js';
import { TickQueue } from './queue/tick-queue.js';
import { Readiness } from './readiness.js';
import { Scratch } from './scratch.js';

// Injection tokens for the parts that have a type but no class.
export const DATABASE = Symbol('Database');
export const LOGGER = Symbol('Logger');
export const OBJECT_STORE = Symbol('ObjectStore');
export const SETTINGS = Symbol('Settings');

/** Each part separately, so that a class's constructor shows what it uses. The platform itself is not injectable. */
export const providersOf = (platform: Platform): ValueProvider[] => [
  { provide: DATABASE, useValue: platform.database },
  { provide: LOGGER, useValue: platform.logger },
  { provide: OBJECT_STORE, useValue: platform.objects },
  { provide: SETTINGS, useValue: platform.settings },
  { provide: FlowQueue, useValue: platform.flows },
  { provide: JobQueue, useValue: platform.queue },
  { provide: JobSignals, useValue: platform.jobSignals },
  { provide: ObjectCache, useValue: platform.cache },
  { provide: Readiness, useValue: new Readiness(platform.database, platform.queue, platform.objects) },
  { provide: Scratch, useValue: platform.scratch },
  { provide: TickQueue, useValue: platform.ticks },
];
