// What a process needs before it has a database. Light to load, so that PostgreSQL can start meanwhile.
export * from './embedded/index.js';
export { createLogger, type Logger } from './logger.js';
export { readSettings, type Settings } from './settings.js';
