export default async function tearDown() {
  const service = globalThis.sharedService;
  await service.remove();
  // No request or job of the suites, however bad, may cause an internal error.
  const errors = `${service.api.output}${service.worker.output}`
    .split('\n')
    .filter((line) => line.includes('"level":"error"'));
  if (errors.length > 0) throw new Error(`The service logged errors:\n${[...new Set(errors)].join('\n')}`);
}
